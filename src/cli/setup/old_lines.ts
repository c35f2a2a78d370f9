/** The two lines that the README of 0.1.0 gave, and the harm that each does. */
const OLD_LINES: [pattern: RegExp, harm: string][] = [
  [
    /\bset_tex_cmds\s*\(\s*(['"])--?synctex=1 %O %S\1\s*\)/,
    "erases earlier settings of the engines, such as -shell-escape or uplatex",
  ],
  [/\bsyncline sharpen %Z%R\.pdf/, "makes every build wait"],
];

/** A remark on each such line of a latexmkrc. The lines are the author's to delete. */
export function oldLinesIn(path: string, text: string): string[] {
  return text.split("\n").flatMap((line, index) =>
    OLD_LINES.flatMap(([pattern, harm]) => {
      const [found] = pattern.exec(line.replace(/#.*/, "")) ?? [];
      if (!found) return [];
      return `${path}:${index + 1}: delete "${found}". The block does its job, and it ${harm}`;
    })
  );
}
