/** What a file is taken for when nothing says otherwise, and when that makes no difference. */
export const USUAL_CODE_PAGE = "windows-1252";

/** What spreadsheets save as plain CSV elsewhere, by WHATWG label. */
const OTHER_CODE_PAGES = [
  "macintosh",
  "windows-1250",
  "windows-1251",
  "windows-1254",
  "windows-1257",
  "windows-1253",
  "windows-1255",
  "windows-1256",
  "windows-1258",
  "windows-874",
  "x-mac-cyrillic",
  "shift_jis",
  "gbk",
  "big5",
  "euc-kr",
];

const SAMPLE_WORDS = 5000;
const BEST_OF_ODD = 4;

/** What words seldom have when they are decoded rightly. */
const ODDITIES = [
  // What no keyboard types, ligatures included, and a mark without its letter.
  /[\ufffd\p{Cc}\p{Co}\ufb00-\ufb06]|^\p{M}/u,
  // Two scripts, or the vowel marks of another on a Latin letter.
  /[a-z](?![\u0300-\u036f])\p{M}/iu,
  /[a-z](?!\p{sc=Latin})\p{L}|(?!\p{sc=Latin})\p{L}[a-z]/iu,
  // A capital within a word, unless it may start a second word, as in joseÁlvarez.
  /(?<!\p{L}{2})\p{Ll}(?!\p{ASCII})\p{Lu}|\p{Ll}(?!\p{ASCII})\p{Lu}(?!\p{Ll}{2})/u,
  // A sign that clings to a letter, other than those of typography.
  /\p{L}(?![’‘“”«»…–—·®™\u00a0])[^\p{ASCII}\p{L}\p{M}\u3000-\u303f\uff00-\uffef]/u,
];

/** Without `stream`, Node.js 20 decodes Windows-1252 as Latin-1, and loses € and curly quotes. */
export function decodeAs(encoding: string, bytes: Uint8Array): string {
  const decoder = new TextDecoder(encoding);
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** Every code page's reading of some bytes. */
export const allReadings = (bytes: Uint8Array): string[] =>
  [USUAL_CODE_PAGE, ...OTHER_CODE_PAGES].map((encoding) => decodeAs(encoding, bytes));

/**
 * The code pages in which a file may have been saved, the likeliest first. A few letters cannot tell which it is,
 * so this only rules out those that make nonsense of a file that reads well as Windows-1252.
 */
export function likelyCodePages(bytes: Buffer): string[] {
  const words = new Set(bytes.toString("latin1").match(/[\w\x80-\xff]+/g));
  const foreign = [...words].filter((word) => /[\x80-\xff]/.test(word)).slice(0, SAMPLE_WORDS);
  const sample = Buffer.from(foreign.join(" "), "latin1");

  const isOdd = (word: string): boolean => ODDITIES.some((oddity) => oddity.test(word));
  const ranked = [USUAL_CODE_PAGE, ...OTHER_CODE_PAGES]
    .map((encoding) => ({ encoding, text: decodeAs(encoding, sample) }))
    .map((reading) => ({ ...reading, odd: reading.text.split(" ").filter(isOdd).length }))
    .sort((a, b) => a.odd - b.odd);

  const sensible = ranked.filter(({ odd }) => odd === 0).map(({ encoding }) => encoding);
  if (sensible.includes(USUAL_CODE_PAGE)) return sensible;
  const distinct = ranked.filter(
    ({ text }, index) => ranked.findIndex((other) => other.text === text) === index,
  );
  const best = distinct.slice(0, Math.max(sensible.length, BEST_OF_ODD)).map(({ encoding }) => encoding);
  return [...new Set([...best, USUAL_CODE_PAGE])];
}
