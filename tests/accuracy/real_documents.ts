// Documents that TeX Live ships with their sources, labelled by program and without SyncTeX.

import { basename, dirname } from "node:path";
import { gunzipSync } from "node:zlib";
import { pdfWords } from "../support/pdf_words.ts";
import type { Folder } from "../support/project.ts";
import { run } from "../support/run.ts";
import type { Labelled } from "./truth.ts";

const DOCUMENTATION = "/usr/share/doc/texlive-doc/latex";

const DOCUMENTS = [
  ["pdflatex", "amsmath/testmath"],
  ["pdflatex", "base/usrguide"],
  ["pdflatex", "graphics/grfguide"],
  ["pdflatex", "beamer/examples/a-conference-talk/beamerexample-conference-talk"],
  ["xelatex", "base/clsguide"],
  ["lualatex", "base/ltnews35"],
];

/** Words by the phrase of three that has them in the middle, for phrases that occur once. */
function byUniquePhrase<T extends { letters: string }>(words: T[]) {
  const phrases = Map.groupBy(
    words.slice(1, -1),
    (_, index) => words.slice(index, index + 3).map(({ letters }) => letters).join(" "),
  );
  return new Map(
    [...phrases].filter(([phrase, found]) => found.length === 1 && /^\S+ \S{2,} \S+$/.test(phrase))
      .map(([phrase, [word]]) => [phrase, word]),
  );
}

/** A word is labelled if it and its neighbours stand once in the PDF and once in the source. */
export async function* labelledDocuments(folder: Folder): AsyncGenerator<Labelled> {
  for (const [engine, path] of DOCUMENTS) {
    const job = basename(path);
    const text = gunzipSync(Deno.readFileSync(`${DOCUMENTATION}/${path}.tex.gz`));
    const source = folder.write(`${job}/${job}.tex`, text);
    const options = {
      cwd: folder.path(job),
      env: { TEXINPUTS: `.:${dirname(`${DOCUMENTATION}/${path}`)}:` },
    };
    // Some of these report errors, and typeset all the same.
    for (let pass = 0; pass < 2; pass++) {
      await run(engine, ["-synctex=1", "-interaction=batchmode", job], options);
    }

    const written = byUniquePhrase(
      text.toString().split("\n").flatMap((content, index) =>
        [...content.replace(/(?<!\\)%.*/, "").matchAll(/\\\p{L}+|(\p{L}+)/gu)].filter((
          [, letters],
        ) => letters)
          .map((word) => ({ letters: word[0], line: index + 1, column: word.index + 1 }))
      ),
    );
    const pdf = folder.path(`${job}/${job}.pdf`);
    const printed = byUniquePhrase(
      (await pdfWords(pdf)).map((word) => ({
        ...word,
        letters: /^(\p{L}+)[.,;:]?$/u.exec(word.text)?.[1] ?? "",
      })),
    );
    const words = [...printed].filter(([phrase]) => written.has(phrase))
      .map(([phrase, word]) => ({
        ...word,
        ...written.get(phrase)!,
        group: job,
        length: word.letters.length,
      }));
    yield { pdf, source, words };
  }
}
