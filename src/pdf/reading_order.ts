/** What ordering needs to know of a character. */
export interface Drawn {
  codePoint: number;
  /** The place of its text object in the page's content. */
  rank: number;
  left: number;
  right: number;
  baseline: number;
}

/** Marks and raised letters stay on their row. The next row is further off than this, in points. */
const SAME_ROW = 4;

const LEFT_TO_RIGHT = /[\p{L}\p{N}]/u;
const DIGIT = /\p{N}/u;

/**
 * Puts characters in the order in which TeX read them. That is the order of drawing, which PDFium
 * gives up to sort each line from left to right, mixing scripts, limits and fractions as it does.
 * Only right-to-left text is drawn in another order, which depends on the engine.
 */
export function inReadingOrder<T extends Drawn>(characters: T[]): T[] {
  characters.sort((a, b) => a.rank - b.rank);
  if (!characters.some(isRightToLeft)) return characters;
  const rows: T[][] = [];
  for (const character of characters) {
    const row = rows.at(-1);
    if (row && Math.abs(row[0].baseline - character.baseline) < SAME_ROW) row.push(character);
    else rows.push([character]);
  }
  return rows.flatMap((row) => row.some(isRightToLeft) ? inLogicalOrder(row) : row);
}

/** Undoes Unicode's bidirectional algorithm, taking the row's direction from most of its letters. */
function inLogicalOrder<T extends Drawn>(row: T[]): T[] {
  row.sort((a, b) => a.left + a.right - b.left - b.right);
  if (row.filter(isRightToLeft).length >= row.filter(isLeftToRight).length) {
    return reverseRuns(row.reverse(), isLeftToRight, isRightToLeft);
  }
  const isLetter = (character: T): boolean => isLeftToRight(character) && !isDigit(character);
  return reverseRuns(
    row,
    isRightToLeft,
    isLetter,
    (run) => reverseRuns(run, isDigit, isRightToLeft),
  );
}

/** Reverses each stretch from one `isMember` to the last before the next `isEnd`. */
function reverseRuns<T>(
  row: T[],
  isMember: (character: T) => boolean,
  isEnd: (character: T) => boolean,
  within: (run: T[]) => T[] = (run) => run,
): T[] {
  for (let first = 0; first < row.length; first++) {
    if (!isMember(row[first])) continue;
    let last = first;
    for (let at = first; at < row.length && !isEnd(row[at]); at++) if (isMember(row[at])) last = at;
    within(row.slice(first, last + 1).reverse()).forEach((item, step) => row[first + step] = item);
    first = last;
  }
  return row;
}

/** Hebrew to Arabic Extended, and their presentation forms. Arabic digits run left to right. */
function isRightToLeft(character: Drawn): boolean {
  const { codePoint } = character;
  return (codePoint >= 0x590 && codePoint <= 0x8ff || codePoint >= 0xfb1d && codePoint <= 0xfdff ||
    codePoint >= 0xfe70 && codePoint <= 0xfefc) && !isDigit(character);
}

function isLeftToRight(character: Drawn): boolean {
  return LEFT_TO_RIGHT.test(String.fromCodePoint(character.codePoint)) && !isRightToLeft(character);
}

function isDigit({ codePoint }: Drawn): boolean {
  return DIGIT.test(String.fromCodePoint(codePoint));
}
