import { SyncTexError } from "../../error.ts";

const BEGIN = "# >>> syncline: added by `syncline setup`, undone by `syncline setup --remove`";
const END = "# <<< syncline";

/** Ends the first line if there was no file, so that `--remove` leaves none. */
const NEW_FILE = " (new file)";

/** What the block looks for on the `PATH`. */
export const COMMAND_NAMES = ["syncline", "syncline.exe", "syncline.cmd"];

/**
 * latexmk's own hook, `$success_cmd`, is one string that any later line, file or option may replace,
 * and is skipped for `$warning_cmd`. So the block sets none of latexmk's variables while it is read.
 * It adds to two routines: `fix_cmds` runs when all settings are known, and `rdb_show_rule_errors`
 * after each build, its copies and the author's commands.
 *
 * No shell sees the PDF's name, except on Windows, where Perl joins the words and so needs quotes.
 * After an error the PDF is the new one only if the engine itself writes it (modes 1 and 4).
 */
const PERL = String.raw`
# Sharpens the SyncTeX file after each build. Does nothing where Syncline is not installed.
unless ($main::syncline_ready++) {
  no strict; no warnings;
  my $after = sub {
    my ($name, $more) = @_;
    my $old = \&$name;
    *$name = sub {
      my $result = &$old;
      my @places = map "$_/syncline", File::Spec->path;
      $more->() if grep { -f && -x } map { ($_, "$_.exe", "$_.cmd") } @places;
      $result;
    };
  };
  $after->(fix_cmds => sub {
    /-synctex/ or s/%O/-synctex=1 %O/ for $latex, $pdflatex, $xelatex, $lualatex, $dvilualatex;
  });
  $after->(rdb_show_rule_errors => sub {
    return if $cleanup_only || !$pdf_mode || $failure && $pdf_mode !~ /[14]/;
    my %jobs = map { ($_ || '.') . "/$root_filename" => 1 } $out_dir, $out2_dir || ();
    my $q = $^O eq 'MSWin32' ? '"' : '';
    system 'syncline', 'sharpen', '--background', @syncline_options, '--', "$q$_.pdf$q"
      for grep { -f "$_.pdf" && (-f "$_.synctex.gz" || -f "$_.synctex") } sort keys %jobs;
  });
}
`;

const MARKER = /^# (?:>>>|<<<) syncline\b/m;
const BLOCK =
  /(?<=^|^\xef\xbb\xbf)# >>> syncline\b(.*)(?:\r?\n(?!# >>> syncline).*)*?\r?\n# <<< syncline\b.*(?:\r?\n)?/gm;

/** What must stay first: a byte order mark, `#!`, and the lines that tell editors the language. */
const HEAD = /^(?:\xef\xbb\xbf)?(?:#(?:!|.*-\*-|.*\bvim?:).*\r?\n)*/;

/** The block that a latexmkrc holds. */
export function blockIn(text: string): string | undefined {
  return text.match(BLOCK)?.[0];
}

function block(isNewFile: boolean): string {
  return `${BEGIN}${isNewFile ? NEW_FILE : ""}${PERL}${END}\n`;
}

/**
 * A latexmkrc with today's block. Texts have a character for each byte, and `undefined` is no file.
 * The block goes first, where no `__END__`, `return` or missing semicolon can get in its way.
 */
export function withBlock(text: string | undefined): string {
  if (text === undefined) return block(true);
  const at = text.search(BLOCK);
  const rest = text.replace(BLOCK, "");
  const place = at >= 0 ? at : HEAD.exec(rest)![0].length;
  const lineEnd = /\r?\n/.exec(text)?.[0] ?? "\n";
  return rest.slice(0, place) + block(wasMade(text)).replaceAll("\n", lineEnd) + rest.slice(place);
}

/** The inverse of `withBlock`. What the author has added since stays. */
export function withoutBlock(text: string): string | undefined {
  const rest = text.replace(BLOCK, "");
  return rest === "" && wasMade(text) ? undefined : rest;
}

/** Refuses a file in which it is unclear where the author's own lines begin. */
export function checkMarkers(path: string, text: string): void {
  if (!MARKER.test(text.replace(BLOCK, "").replace(HEAD, ""))) return;
  throw new SyncTexError(
    "conflict",
    `Cannot change "${path}": the block from "# >>> syncline" to "${END}" ` +
      "has lost one of those lines. Delete the rest of it by hand",
  );
}

function wasMade(text: string): boolean {
  return [...text.matchAll(BLOCK)].some(([, heading]) => heading.endsWith(NEW_FILE));
}
