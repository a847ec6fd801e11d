import { binaryBase64, memoryFlagsAt } from './generated/binary';

const modules = new Map<boolean, WebAssembly.Module>();

/** The compiled kernels. The two forms differ in one bit, which says whether their memory is shared. */
export function kernelModule(shared: boolean): WebAssembly.Module {
  let module = modules.get(shared);
  if (!module) {
    const binary = Uint8Array.from(atob(binaryBase64), (character) => character.charCodeAt(0));
    if (shared) binary[memoryFlagsAt] |= 2;
    module = new WebAssembly.Module(binary);
    modules.set(shared, module);
  }
  return module;
}
