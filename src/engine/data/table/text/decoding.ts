import { Refusal } from '../../../messages';
import { quoted } from '../../../wording';

/** Windows-1252 from 0x80 to 0x9f. Some versions of Node decode this range as control characters. */
const WESTERN = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const ALIASES = new Map([
  ['cp932', 'shift_jis'],
  ['cp936', 'gbk'],
  ['cp949', 'euc-kr'],
  ['cp950', 'big5'],
  ['latin-1', 'windows-1252'],
  ['utf-8-sig', 'utf-8'],
  ['utf16', 'utf-16le'],
]);

/** A well-formed UTF-8 sequence of several bytes, or else one high byte, in text that holds a byte in each character. */
const HIGH_BYTES =
  /([\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf])[\x80-\xbf]{2})|[\x80-\xff]/g;

const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

export function utf8Text(bytes: Uint8Array): string {
  // Browsers decode no shared memory.
  return utf8.decode(bytes.buffer instanceof ArrayBuffer ? bytes : bytes.slice());
}

/** The standard name of an encoding that the user named. */
export function encodingNamed(name: string): string {
  try {
    return new TextDecoder(ALIASES.get(name.toLowerCase()) ?? name).encoding;
  } catch {
    throw new Refusal(
      'badOption',
      `There is no encoding ${quoted(name)}. Use one such as utf-8, windows-1252, shift_jis, gbk or big5.`,
    );
  }
}

/** One character for each byte, so that patterns can look at bytes. */
export function byteText(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 8192)
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + 8192));
  return text;
}

function western(text: string): string {
  return text.replace(/[\x80-\x9f]/g, (control) => WESTERN[control.charCodeAt(0) - 0x80]);
}

let extraHangul: string[] | undefined;

/** Code page 949 puts the syllables that EUC-KR lacks, in Unicode's order, into its unused byte pairs. Node knows only EUC-KR. */
function decodeKorean(bytes: Uint8Array): string {
  const decoder = new TextDecoder('euc-kr');
  if (!extraHangul) {
    const pairs = Array.from({ length: 25 * 94 }, (_, at) => [0xb0 + Math.floor(at / 94), 0xa1 + (at % 94)]);
    const usual = new Set(decoder.decode(Uint8Array.from(pairs.flat())));
    extraHangul = Array.from({ length: 11_172 }, (_, at) => String.fromCharCode(0xac00 + at)).filter(
      (one) => !usual.has(one),
    );
  }
  let [text, from] = ['', 0];
  for (let at = 0; at < bytes.length; at += bytes[at] > 0x80 ? 2 : 1) {
    const [lead, trail] = [bytes[at], bytes[at + 1]];
    if (lead <= 0x80 || (lead > 0xa0 && trail > 0xa0) || !/[A-Za-z\x81-\xfe]/.test(String.fromCharCode(trail)))
      continue;
    const before = lead > 0xa0 ? 32 * 178 + (lead - 0xa1) * 84 : (lead - 0x81) * 178;
    text += decoder.decode(bytes.subarray(from, at));
    text += extraHangul[before + trail - (trail > 0x80 ? 0x4d : trail > 0x60 ? 0x47 : 0x41)] ?? '\ufffd';
    from = at + 2;
  }
  return text + decoder.decode(bytes.subarray(from));
}

export function decode(bytes: Uint8Array, encoding: string): string {
  if (encoding === 'euc-kr') return decodeKorean(bytes);
  const text = new TextDecoder(encoding === 'gbk' ? 'gb18030' : encoding).decode(bytes);
  return encoding === 'windows-1252' ? western(text) : text;
}

/** `bytes` must start on a multiple of four in their buffer. */
export function isAscii(bytes: Uint8Array): boolean {
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2);
  let bits = 0;
  const whole = words.length & ~3;
  for (let at = 0; at < whole; at += 4) bits |= words[at] | words[at + 1] | words[at + 2] | words[at + 3];
  for (let at = 4 * whole; at < bytes.length; at++) bits |= bytes[at];
  return (bits & 0x80808080) === 0;
}

export function isValid(bytes: Uint8Array, encoding: string): boolean {
  if (encoding === 'euc-kr') return !/[\x80-\x9f\ufffd]/.test(decodeKorean(bytes));
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** Reads UTF-8 in which some bytes are Windows-1252, as happens when files are joined. */
export function decodeMixed(bytes: Uint8Array): { text: string; sound: number; stray: number } {
  const counts = { sound: 0, stray: 0 };
  const text = byteText(bytes).replace(HIGH_BYTES, (high, sequence) => {
    counts[sequence ? 'sound' : 'stray']++;
    return sequence ? utf8Text(Uint8Array.from(high, (byte) => byte.charCodeAt(0))) : western(high);
  });
  return { text, ...counts };
}

/** The encoding that a byte-order mark declares, or UTF-16 where every other byte tends to be zero. */
export function markedEncoding(start: Uint8Array): string | undefined {
  if (start[0] === 0xef && start[1] === 0xbb && start[2] === 0xbf) return 'utf-8';
  if (start[0] === 0xff && start[1] === 0xfe) return 'utf-16le';
  if (start[0] === 0xfe && start[1] === 0xff) return 'utf-16be';
  const zeros = [0, 0];
  for (let at = 0; at < start.length; at++) if (start[at] === 0) zeros[at & 1]++;
  const [fewer, more] = [Math.min(...zeros), Math.max(...zeros)];
  if (more < Math.max(2, start.length / 24) || fewer > more / 3) return undefined;
  const encoding = zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
  return /[\n\r,;\t|]/.test(decode(start, encoding)) ? encoding : undefined;
}
