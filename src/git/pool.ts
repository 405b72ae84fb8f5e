import type { Scope } from '../platform/scope.js';
import type { Layout } from './discovery.js';
import { Repository, type Repositories } from './repository.js';

/** The repositories in use, one for each working tree. */
export class Pool implements Repositories {
  #held = new Map<string, { repository: Repository; holders: number }>();

  constructor(
    readonly noteUpdate: () => void,
    readonly noteLoss: (repository: Repository) => void,
  ) {}

  get isEmpty(): boolean {
    return this.#held.size === 0;
  }

  hold(layout: Layout, scope: Scope): Repository {
    const key = `${layout.top}\0${layout.gitFolder}`;
    const held = this.#held.get(key) ?? {
      repository: new Repository(layout, this),
      holders: 0,
    };
    this.#held.set(key, held);
    held.holders++;
    scope.defer(() => {
      if (--held.holders > 0) return;
      this.#held.delete(key);
      held.repository.close();
    });
    return held.repository;
  }

  invalidate(): void {
    for (const { repository } of this.#held.values()) repository.invalidate();
  }

  /** These repositories and their submodules are watched throughout, and no others. */
  follow(repositories: Repository[]): void {
    const followed = new Set(repositories);
    for (const { submodules } of followed) {
      for (const { repository } of submodules.values()) followed.add(repository);
    }
    for (const { repository } of this.#held.values()) {
      repository.followed = followed.has(repository);
    }
  }
}
