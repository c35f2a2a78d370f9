const FINDING =
  `  -d DIR           Also look for the SyncTeX file in DIR, relative to the output's folder.
                   Default: $SYNCTEX_BUILD_DIRECTORY
  --json           Print JSON`;

const ASKING = `${FINDING}
  --map FROM=TO    The build's folder FROM is the folder TO here. May be repeated
  --socket PATH    The daemon's socket. Default: $SYNCLINE_SOCKET, or the user's own
  --daemon         Start a daemon if none is running. Also: SYNCLINE_DAEMON=auto
  --no-daemon      Do not use a daemon`;

const SEARCHING = `${ASKING}
  --origin GENERATED=ORIGINAL   A preprocessor made one file from the other. May be repeated
  --no-refine      Answer from the SyncTeX file alone, without the PDF or the source
  --broadcast      Also send the answer to the document's subscribers`;

const TOPICS: Record<string, string> = {
  view: `Usage: syncline view -i LINE:COLUMN:[PAGE:]FILE -o OUTPUT [OPTIONS]

Finds where a source line went. COLUMN counts from 1 and asks for the word there; 0 asks for the
whole line. Of several pages, the nearest to PAGE is printed.

  -x COMMAND       Run COMMAND on the best match; "-x -" takes it from $SYNCTEX_VIEWER. Placeholders:
                   %{output} %{page} (from 0) %{page+1} %{x} %{y} %{h} %{v} %{width} %{height}
                   %{before} %{offset} %{middle} %{after}
  -h BEFORE/OFFSET:MIDDLE/AFTER   The words at the caret, in place of a column
  --column-base 0  COLUMN counts from 0, and -1 asks for the line. Also: SYNCLINE_COLUMN_BASE=0
${SEARCHING}

Examples:
  syncline view -i 12:5:paper.tex -o paper.pdf
  syncline view -i 12:0:intro.tex -o paper.pdf -x 'zathura --page=%{page+1} %{output}'`,

  edit: `Usage: syncline edit -o PAGE:X:Y:OUTPUT [OPTIONS]

Finds where a point came from. X and Y are big points from the page's top left corner. The printed
column counts from 0, or is -1.

  -x COMMAND       Run COMMAND on the match; "-x -" takes it from $SYNCTEX_EDITOR. Placeholders:
                   %{output} %{input} %{line} %{column} (from 0) %{column+1} %{offset} %{context}
  -h OFFSET:CONTEXT   The text at the click, used if the PDF cannot be read
${SEARCHING}

Examples:
  syncline edit -o 1:200:310:paper.pdf
  syncline edit -o 1:200:310:paper.pdf -x 'code --goto %{input}:%{line}:%{column+1}'`,

  update: `Usage: syncline update -o OUTPUT [-m FACTOR] [-x OFFSET] [-y OFFSET] [OPTIONS]

Records the magnification and offsets that a DVI driver applied. An offset needs a unit: pt, sp, in,
bp, cm, mm, pc, dd, cc, nd or nc.

${FINDING}

Example:
  syncline update -o paper.pdf -m 0.5 -x 1in -y 13.3dd`,

  info: `Usage: syncline info OUTPUT [OPTIONS]

Prints the pages, inputs, settings and warnings of a build.

${ASKING}

Example:
  syncline info paper.pdf`,

  check: `Usage: syncline check OUTPUT [OPTIONS]

Lists the SyncTeX file's departures from the grammar. Exits 1 if there is any that engines do not
make in a sound build.

${FINDING}

Example:
  syncline check paper.synctex.gz`,

  dump: `Usage: syncline dump OUTPUT [--page N] [--format text|json|svg] [OPTIONS]

Prints the tree of records, or draws the boxes labelled by source line.

  -p, --page N     Default: every page, or for SVG the first
  --svg            The same as --format svg
${FINDING}

Example:
  syncline dump paper.pdf --page 2 --svg > page.svg`,

  daemon: `Usage: syncline daemon start|stop|status [OPTIONS]

Manages the daemon that keeps documents loaded. "status" exits 1 if none is running.

  --socket PATH            Default: $SYNCLINE_SOCKET, or the user's own
  --idle-timeout SECONDS   For "start": exit after this long without a client. Default: never
  --json                   Print JSON

Example:
  syncline daemon start`,
};

const OVERVIEW = `Usage: syncline COMMAND [OPTIONS]

Goes from a TeX source to its PDF and back, to the word. Run TeX with -synctex=1 first.

  view     Find where a source line or word went
  edit     Find where a point of the PDF came from
  sharpen  Rewrite the SyncTeX file so that any viewer lands on the word
  setup    Make latexmk sharpen every build
  preview  Show the PDF in the browser, live and in step with the editor
  lsp      Serve any editor as a language server
  update   Record a DVI driver's magnification and offsets
  info     Summarise a build
  check    List a SyncTeX file's departures from the grammar
  dump     Print a page's records as text, JSON or SVG
  daemon   Start, stop or ask after the daemon

  --help, --version

Examples:
  syncline view -i 12:5:paper.tex -o paper.pdf
  syncline edit -o 1:200:310:paper.pdf
  syncline view --help`;

export function helpFor(topic = ""): string {
  return Object.hasOwn(TOPICS, topic) ? TOPICS[topic] : OVERVIEW;
}
