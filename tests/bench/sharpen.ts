// Measures `sharpen` beside one pdflatex pass over the same document: a one-file paper, and books.
// The arguments are the books' sizes in chapters, of about 24 pages each. Default: 10 100. 0 is none.

import { Buffer } from "node:buffer";
import { cpus } from "node:os";
import { CLI, Daemon, isolated } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { output, typeset } from "../support/run.ts";
import { printTable } from "../support/table.ts";
import { makeBook } from "./book.ts";
import { digits, measured, median, timed } from "./measure.ts";

const SHARPEN = ["run", "-A", CLI, "sharpen", "--json", "book.pdf"];
const rows: (string | number)[][] = [["Pages", "Measure", "Ours", "Against", "Ratio", "Target"]];

/** A book of which one file gains and loses an edit, which moves every later line of it. */
class Book {
  readonly options: Deno.CommandOptions;
  readonly passes: number[] = [];
  #text: string;

  constructor(
    readonly folder: Folder,
    readonly name: string,
    readonly edit: (text: string) => string,
  ) {
    this.options = { cwd: folder.root, env: isolated(folder) };
    this.#text = folder.read(name);
  }

  get file() {
    return Buffer.from(Deno.readFileSync(this.folder.path("book.synctex.gz")));
  }

  async build(isEdited: boolean) {
    this.folder.write(this.name, isEdited ? this.edit(this.#text) : this.#text);
    this.passes.push((await timed(() => typeset(this.folder.root, "book"))).ms);
  }

  /** Times `sharpen` after the edit. It has seen the book without the edit just before. */
  async afterEdit(rounds: number, sharpen: () => Promise<unknown>) {
    const samples = [];
    for (let round = 0; round < rounds; round++) {
      await this.build(false);
      await sharpen();
      await this.build(true);
      samples.push({ ms: (await timed(sharpen)).ms, file: this.file });
    }
    return samples;
  }
}

async function cold(book: Book, rounds: number) {
  const samples = [];
  for (let round = 0; round < rounds; round++) {
    await book.build(true);
    const oldBytes = book.file.length;
    const run = await measured([Deno.execPath(), ...SHARPEN, "--no-daemon"], book.options);
    if (run.code !== 0) throw new Error(run.stderr);
    samples.push({ ...run, oldBytes, pages: JSON.parse(run.stdout).pages, file: book.file });
  }
  return samples;
}

async function withDaemon(book: Book, rounds: number) {
  await using daemon = await Daemon.start(book.folder);
  const args = [...SHARPEN, "--socket", daemon.socket];
  return await book.afterEdit(rounds, () => output(Deno.execPath(), args, book.options));
}

async function underWatch(book: Book, rounds: number) {
  await using watcher = new Deno.Command(Deno.execPath(), {
    args: [...SHARPEN, "--watch", "--no-daemon"],
    ...book.options,
    stdout: "piped",
  }).spawn();
  // Each line is one small write, and so one chunk.
  const lines = watcher.stdout.pipeThrough(new TextDecoderStream()).getReader();
  async function nextOutcome() {
    const { value } = await lines.read();
    if (!JSON.parse(value!).file) throw new Error(value);
  }
  await nextOutcome();
  return await book.afterEdit(rounds, nextOutcome);
}

const time = (samples: { ms: number }[]) => median(samples.map(({ ms }) => ms));

function reporter(pages: number) {
  return (measure: string, unit: string, ours: number, theirs: number, most?: number) =>
    rows.push([
      pages,
      measure,
      `${digits(ours)} ${unit}`,
      `${digits(theirs)} ${unit}`,
      Number((ours / theirs).toPrecision(2)),
      most ? `${most}: ${ours / theirs <= most ? "met" : "missed"}` : "",
    ]);
}

function assertCold(samples: { file: Buffer }[], cold: Buffer, how: string) {
  if (samples.every(({ file }) => file.equals(cold))) return;
  throw new Error(`the file differs from the cold one ${how}`);
}

function addSentence(text: string) {
  return text.replace(/^\\section.*/m, "$&\nobserve that every finite field is a splitting field.");
}

/** A comment after the first heading, and a corrected word in the middle. */
function correct(text: string) {
  const middle = text.indexOf("\\section", text.length / 2);
  return text.slice(0, middle).replace(/^\\section.*/m, "$&\n% Check this again.") +
    text.slice(middle).replace(/^([a-z]+ [a-z]+ )[a-z]+(?= [a-z ]+\.\n[a-z])/m, "$1residue");
}

{
  using folder = new Folder();
  await makeBook(folder, 1);
  // With the packages that most papers load.
  const packages = "amsmath,amssymb,amsthm,graphicx,xcolor,booktabs,hyperref";
  folder.write(
    "book.tex",
    folder.read("book.tex").replace("amsmath", packages)
      .replace(/\\input.*/, () => folder.read("chapters/c1.tex")),
  );
  await typeset(folder.root, "book");
  const paper = new Book(folder, "book.tex", correct);
  const colds = await cold(paper, 3);
  const warm = await withDaemon(paper, 7);
  assertCold(warm, colds[0].file, "in the paper");
  const [report, pass] = [reporter(colds[0].pages), median(paper.passes)];
  report("One file, cold", "ms", time(colds), pass);
  report("One file, after a word and a comment, with a daemon", "ms", time(warm), pass, 0.35);
}

let smallerMegabytes: number | undefined;
for (const chapters of Deno.args.length > 0 ? Deno.args.map(Number) : [10, 100]) {
  if (chapters === 0) continue;
  using folder = new Folder();
  await makeBook(folder, chapters);
  const book = new Book(folder, `chapters/c${Math.ceil(chapters / 2)}.tex`, addSentence);
  const rounds = chapters < 100 ? 3 : 1;
  const colds = await cold(book, rounds);
  const warm = {
    "with a daemon": await withDaemon(book, rounds),
    "under --watch": await underWatch(book, rounds),
  };

  const [{ pages, oldBytes, file }] = colds;
  const report = reporter(pages);
  const pass = median(book.passes);
  report("Cold, against a pdflatex pass", "ms", time(colds), pass);
  for (const [how, samples] of Object.entries(warm)) {
    assertCold(samples, file, how);
    report(`After an edit, ${how}`, "ms", time(samples), pass, 0.5);
  }
  report("Size, against the engine's file", "MB", file.length / 1e6, oldBytes / 1e6, 1.5);
  const megabytes = median(colds.map(({ megabytes }) => megabytes));
  if (smallerMegabytes) {
    report("Peak memory, against the book before", "MB", megabytes, smallerMegabytes, 2.5);
  }
  smallerMegabytes = megabytes;
}
console.log(`Deno ${Deno.version.deno}, ${cpus().length} cores of ${cpus()[0].model}\n`);
printTable(rows);
console.log("After each edit the file was the cold one, byte for byte.");
