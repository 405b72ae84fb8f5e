/** Stands in for the global in hashes.helper.ts: in GJS, the promises of WebAssembly never settle. */
interface Engine {
  Module: new (bytes: ArrayBuffer) => object;
  Instance: new (module: object, imports: object) => object;
}

const { Module, Instance } = (globalThis as unknown as { WebAssembly: Engine }).WebAssembly;

const atOnce = {
  compile: async (bytes: ArrayBuffer) => new Module(bytes),
  instantiate: async (module: object, imports: object) => new Instance(module, imports),
};

export { atOnce as WebAssembly };
