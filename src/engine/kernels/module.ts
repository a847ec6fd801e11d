import { binaryHex, memoryFlagsAt } from './generated/binary';

const modules = new Map<boolean, WebAssembly.Module>();

function digitAt(index: number): number {
  const code = binaryHex.charCodeAt(index);
  return code - (code < 97 ? 48 : 87);
}

/** The compiled kernels. The two forms differ in one bit, which says whether their memory is shared. */
export function kernelModule(shared: boolean): WebAssembly.Module {
  let module = modules.get(shared);
  if (!module) {
    const binary = new Uint8Array(binaryHex.length / 2);
    for (let at = 0; at < binary.length; at++) binary[at] = 16 * digitAt(2 * at) + digitAt(2 * at + 1);
    if (shared) binary[memoryFlagsAt] |= 2;
    module = new WebAssembly.Module(binary);
    modules.set(shared, module);
  }
  return module;
}
