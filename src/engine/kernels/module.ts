import { binaryHex, memoryFlagsAt } from './generated/binary';

/** A module's bytes, as the files in `generated` give them. */
export interface KernelBinary {
  binaryHex: string;
  memoryFlagsAt: number;
}

const mainBinary: KernelBinary = { binaryHex, memoryFlagsAt };
const compiled = new Map<KernelBinary, WebAssembly.Module[]>();

function digitAt(hex: string, index: number): number {
  const code = hex.charCodeAt(index);
  return code - (code < 97 ? 48 : 87);
}

function compile({ binaryHex: hex, memoryFlagsAt: flagsAt }: KernelBinary, shared: boolean): WebAssembly.Module {
  const bytes = new Uint8Array(hex.length / 2);
  for (let at = 0; at < bytes.length; at++) bytes[at] = 16 * digitAt(hex, 2 * at) + digitAt(hex, 2 * at + 1);
  if (shared) bytes[flagsAt] |= 2;
  return new WebAssembly.Module(bytes);
}

/** The compiled kernels. The two forms differ in one bit, which says whether their memory is shared. */
export function kernelModule(shared: boolean, binary = mainBinary): WebAssembly.Module {
  const forms = compiled.get(binary) ?? [];
  compiled.set(binary, forms);
  forms[Number(shared)] ??= compile(binary, shared);
  return forms[Number(shared)];
}
