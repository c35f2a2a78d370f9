// Measures Syncline beside Debian's synctex and libsynctex2, in turn. See docs/performance.md.

import assert from "node:assert/strict";
import { cpus } from "node:os";
import { SyncTexClient, SyncTexIndex } from "../../mod.ts";
import { cString, Reference } from "../support/libsynctex.ts";
import { middleOf } from "../support/pdf_words.ts";
import { CLI, Daemon, isolated, recordsOf } from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { printTable } from "../support/table.ts";
import { makeBook, type Place } from "./book.ts";
import { digits, measured, median, quantile, timed } from "./measure.ts";

const DENO = [Deno.execPath(), "run", "-A"];
const rows: (string | number)[][] = [["Pages", "Measure", "Ours", "Against", "Ratio", "Target"]];

/** A place, with the middle and the left edge of its line's first row. */
type Query = Place & { page: number; x: number; y: number; left: number };

/** Records one comparison. `targets` holds the most that the ratio may be, by the book's chapters. */
type Report = (
  measure: string,
  unit: string,
  ours: number,
  theirs: number,
  targets?: Record<number, number>,
) => void;

async function processes(folder: Folder, queries: Query[], rounds: number, report: Report) {
  const pdf = folder.path("book.pdf");
  await using daemon = await Daemon.start(folder);
  await using client = await SyncTexClient.connect({ socket: daemon.socket });
  const commands = {
    reference: ["/usr/bin/synctex"],
    records: [...DENO, CLI, "--no-daemon", "--no-refine"],
    words: [...DENO, CLI, "--no-daemon"],
    daemon: [...DENO, CLI],
  };
  const samples = new Map<string, { ms: number; megabytes: number }[]>();
  const add = (name: string, sample: { ms: number; megabytes: number }) =>
    samples.set(name, [...samples.get(name) ?? [], sample]);
  // The first round fills the caches of Deno and of the file system, and is not counted.
  const middle = (name: string, what: "ms" | "megabytes" = "ms") =>
    median(samples.get(name)!.slice(1).map((sample) => sample[what]));

  for (const { input, line, column, page, left, y } of queries.slice(0, rounds + 1)) {
    // Another query warms the page. What a page costs the first time is measured on the socket.
    await client.forward({ output: pdf, input, line });
    for (const [name, command] of Object.entries(commands)) {
      const view = await measured([
        ...command,
        "view",
        "-i",
        `${line}:${column}:${input}`,
        "-o",
        pdf,
      ], { env: isolated(folder) });
      const edit = await measured([...command, "edit", "-o", `${page}:${left + 1}:${y}:${pdf}`], {
        env: isolated(folder),
      });
      const [[place], [source]] = [recordsOf(view.stdout), recordsOf(edit.stdout)];
      assert(
        Math.abs(+place.Page - page) <= 1 &&
          Math.abs(+source.Line - line) <= (name === "reference" ? 12 : 1),
        name,
      );
      if (name === "words" || name === "daemon") {
        assert(+source.Column >= 0 && +place.W < 80, view.stdout + edit.stdout);
      }
      add(`${name} view`, view);
      add(`${name} edit`, edit);
    }
    add("empty", await measured([...DENO, folder.write("empty.ts", "")]));
  }

  for (const verb of ["view", "edit"]) {
    const reference = `reference ${verb}`;
    report(`One ${verb}, records only`, "ms", middle(`records ${verb}`), middle(reference), {
      100: 0.4,
    });
    report(
      `One ${verb}, records only, peak memory`,
      "MB",
      middle(`records ${verb}`, "megabytes"),
      middle(reference, "megabytes"),
      { 100: 0.5 },
    );
    report(`One ${verb}, to the word`, "ms", middle(`words ${verb}`), middle(reference), {
      100: 0.6,
    });
    report(
      `One ${verb} through the daemon, against an empty script`,
      "ms",
      middle(`daemon ${verb}`),
      middle("empty"),
      { 1: 1.5, 10: 1.5, 100: 1.5 },
    );
  }
  return middle("reference edit");
}

/** Warms up on one half of the queries and times the other, so that none is repeated. */
function warm(folder: Folder, index: SyncTexIndex, queries: Query[], report: Report) {
  using reference = new Reference(folder.path("book.pdf"));
  const named = queries.map((query) => ({ ...query, name: cString(query.input) }));
  const halves = [named.slice(0, named.length >> 1), named.slice(named.length >> 1)];
  const microseconds = (isRight: (query: (typeof named)[0]) => boolean, leastRight: number) =>
    halves.map((half) => {
      const start = performance.now();
      assert(half.filter(isRight).length >= leastRight * half.length);
      return (performance.now() - start) * 1000 / half.length;
    })[1];

  const ourForward = microseconds((query) => index.forward(query)[0].page === query.page, 1);
  const theirForward = microseconds(
    ({ name, line, page }) => reference.forwardPage(name, line) === page,
    0.9,
  );
  report("Warm forward, against libsynctex2", "µs", ourForward, theirForward, {
    10: 0.5,
    100: 0.5,
  });
  const ourInverse = microseconds((query) => index.inverse(query)[0].line === query.line, 0.99);
  const theirInverse = microseconds(
    ({ page, x, y, line }) => reference.inverseLine(page, x, y) === line,
    0.4,
  );
  report("Warm inverse, against libsynctex2", "µs", ourInverse, theirInverse, {
    10: 0.5,
    100: 0.5,
  });
}

async function socket(folder: Folder, queries: Query[], referenceMs: number, report: Report) {
  const output = folder.path("book.pdf");
  await using daemon = await Daemon.start(folder);
  await using client = await SyncTexClient.connect({ socket: daemon.socket });
  const pages = new Set([...new Set(queries.map(({ page }) => page))].slice(0, 100));
  const seenPages = new Set<number>();
  const [unseen, seen]: number[][] = [[], []];
  for (
    const { input, line, column, page, left, y } of queries.filter(({ page }) => pages.has(page))
      .slice(0, 1500)
  ) {
    if (!seenPages.has(page)) {
      const first = await timed(() => client.inverse({ output, page, x: left + 1, y }));
      assert.equal(first.value.matches[0].precision, "word");
      unseen.push(first.ms);
      seenPages.add(page);
      continue;
    }
    const forward = await timed(() => client.forward({ output, input, line, column }));
    const [word] = forward.value.matches;
    const inverse = await timed(() =>
      client.inverse({ output, ...middleOf(word), x: word.x + 0.5 })
    );
    assert.deepEqual(inverse.value.matches, [{ input, line, column, precision: "word" }]);
    // A line that runs over a page break brings in a page that was not yet seen.
    if (word.page === page && y < 600) seen.push(forward.ms, inverse.ms);
  }
  report("Socket, page seen, p99", "ms", quantile(seen, 0.99), referenceMs, { 10: 0.01 });
  report("Socket, page not yet seen, median", "ms", median(unseen), referenceMs, { 10: 0.15 });
}

async function load(folder: Folder) {
  const runs = [];
  for (let run = 0; run < 3; run++) {
    runs.push(
      await measured([...DENO, `${import.meta.dirname}/load.ts`, folder.path("book.synctex.gz")]),
    );
  }
  return {
    ms: median(runs.map(({ stdout }) => JSON.parse(stdout).ms)),
    megabytes: median(runs.map(({ megabytes }) => megabytes)),
  };
}

let smallerLoad;
for (const chapters of Deno.args.length > 0 ? Deno.args.map(Number) : [1, 10, 100]) {
  using folder = new Folder();
  const places = await makeBook(folder, chapters);
  const parse = () => SyncTexIndex.parse(Deno.readFileSync(folder.path("book.synctex.gz")));
  const guide = await parse();
  const queries = places.slice(0, 40_000).flatMap((place) => {
    const [row] = guide.forward(place);
    // The middle of a band of several rows may be anywhere in the paragraph.
    return row.height < 15 ? [{ ...place, ...middleOf(row), left: row.x }] : [];
  });
  const report: Report = (measure, unit, ours, theirs, targets = {}) => {
    const [ratio, target] = [ours / theirs, targets[chapters]];
    const verdict = target === undefined ? "" : `${target}${ratio > target ? ", missed" : ""}`;
    rows.push([
      guide.pages.length,
      measure,
      `${digits(ours)} ${unit}`,
      `${digits(theirs)} ${unit}`,
      Number(ratio.toPrecision(2)),
      verdict,
    ]);
  };

  const referenceMs = await processes(folder, queries, chapters < 100 ? 21 : 5, report);
  warm(folder, await parse(), queries, report);
  await socket(folder, queries, referenceMs, report);
  const loaded = await load(folder);
  if (smallerLoad && chapters === 100) {
    report("Whole load, against the book before", "ms", loaded.ms, smallerLoad.ms, { 100: 11 });
    report(
      "Whole load, peak memory, against the book before",
      "MB",
      loaded.megabytes,
      smallerLoad.megabytes,
      { 100: 11 },
    );
  }
  smallerLoad = loaded;
}
console.log(`Deno ${Deno.version.deno}, ${cpus().length} cores of ${cpus()[0].model}\n`);
printTable(rows);
