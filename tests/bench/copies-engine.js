// Runs under gjs: answers the query in ARGV once, and prints its time, its longest pause and its count.
import System from 'system';

import { IndexStore } from '../../src/index/store.js';
import Gio from '../../src/platform/gio.js';
import { isOver } from '../../src/platform/progress.js';
import { CopySearch } from '../../src/search/copies/copy-search.js';
import { DuplicateSearch } from '../../src/search/duplicate-search.js';
import { timeJob } from './engine.js';

const [root, text] = System.programArgs;
const store = new IndexStore({ get_boolean: () => true, connect() {} });
const Search = text.includes('copy-in:') ? CopySearch : DuplicateSearch;

const answer = () =>
  new Promise((resolve) => {
    const onResults = ({ progress, matches }) => isOver(progress) && resolve(matches.count);
    const search = new Search(Gio.File.new_for_path(root), onResults, store);
    search.run({ text, mode: 'fuzzy', showHidden: true });
  });
timeJob(answer, () => store.settled);
