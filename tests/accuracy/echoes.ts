// Generated documents whose text is written in one place and set in another, with exact truth.

import type { Folder } from "../support/project.ts";
import type { Random } from "../support/random.ts";
import { run, typeset } from "../support/run.ts";
import { FONTS, labelByNumber, wordFor } from "./numbered.ts";
import type { Labelled } from "./truth.ts";

/** Makes a phrase of two words, counted under a group. */
type Phrase = (group: string) => string;

const tex = String.raw;

/** Headings, captions, notes and the body all draw on so few phrases that each stands in many. */
const PHRASES = 8;

function thesis(phrase: Phrase, chapters: number) {
  let serial = 1000;
  const sentence = () => `${phrase("body")} ${phrase("body")}`;
  const section = () => [
    tex`\section{${phrase("heading")}}`,
    tex`${sentence()} \index{${serial++}@${phrase("index")}}`,
    tex`${sentence()} \endnote{${phrase("note")} ${phrase("note")}}`,
    tex`\begin{figure}[h]\caption[${phrase("caption")} ]{${sentence()}}\end{figure}`,
    tex`\newpage ${sentence()} \newpage`,
  ];
  return [
    tex`\documentclass[openany]{book}\usepackage{makeidx,endnotes}\makeindex${FONTS}`,
    tex`\title{${phrase("title")} ${phrase("title")} ${phrase("title")}}\author{}\date{}`,
    tex`\begin{document}\maketitle`,
    tex`\tableofcontents`,
    tex`\listoffigures`,
    ...Array.from({ length: chapters }, () => [
      tex`\chapter{${phrase("heading")} ${phrase("heading")}}`,
      ...section(),
      ...section(),
    ]).flat(),
    tex`\theendnotes`,
    tex`\printindex`,
    tex`\end{document}`,
  ];
}

function talk(phrase: Phrase, sections: number) {
  const frame = () => [
    tex`\begin{frame}`,
    phrase("body"),
    tex`\note{${phrase("note")} ${phrase("note")}}`,
    tex`\end{frame}`,
  ];
  return [
    tex`\documentclass{beamer}\useoutertheme{infolines}\setbeameroption{show notes}${FONTS}`,
    tex`\setbeamertemplate{note page}[plain]`,
    tex`\begin{document}`,
    ...Array.from({ length: sections }, () => [
      tex`\section{${phrase("heading")}}`,
      ...frame(),
      ...frame(),
    ]).flat(),
    tex`\end{document}`,
  ];
}

export async function* labelledEchoes(
  folder: Folder,
  engine: string,
  parts: number,
  random: Random,
): AsyncGenerator<Labelled> {
  for (const make of [thesis, talk]) {
    const groups: string[] = [];
    const spellings: number[] = [];
    const phrase: Phrase = (group) => {
      const drawn = random.between(1, PHRASES);
      spellings.push(drawn, PHRASES + drawn);
      return [0, 1].map(() => wordFor(groups.push(group) - 1)).join(" ");
    };
    const [lines, job] = [make(phrase, parts), `echoes-${make.name}`];
    const cwd = folder.path(engine);
    const labelled = await labelByNumber(folder, `${engine}/${job}`, lines, {
      groups,
      spell: (number) => spellings[number],
      async build() {
        await typeset(cwd, job, engine);
        if (make === thesis) await run("makeindex", ["-q", job], { cwd });
        for (let pass = 0; pass < 2; pass++) await typeset(cwd, job, engine);
      },
    });
    // A caret in a heading leads to the heading itself, and a line to its text in the body.
    for (const word of labelled.words) word.onlyClicks = word.group === "heading";
    yield { ...labelled, hasLines: false };
  }
}
