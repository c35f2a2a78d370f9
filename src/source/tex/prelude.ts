// What LaTeX and its common packages print, and in which order, written in TeX. The lists need not
// be complete, since alignment steps over what the PDF lacks. `\@...` commands are the reader's.

/** Each row is some names, their arguments as `\NewDocumentCommand` takes them, and their body. */
export const COMMANDS: readonly [names: string, parameters: string, body: string][] = [
  [
    `label index nocite include input includeonly usepackage RequirePackage documentclass
    LoadClass ProvidesPackage ProvidesClass bibliographystyle vspace hspace mspace color
    pagestyle thispagestyle hypersetup tikzset pgfplotsset lstset usetikzlibrary usetheme
    phantom hphantom vphantom theoremstyle newcounter newlength stepcounter refstepcounter
    addbibresource graphicspath cline message typeout hyphenation raisetag ifthenelse
    textcolor colorbox scalebox rotatebox hypertarget hyperlink PYG`,
    "s o m",
    "",
  ],
  ["newif", "m", ""],
  // What an author adds to the contents by hand, as it is in English.
  ["bibname", "", String.raw`Bibliography\@unknown`],
  ["refname", "", String.raw`References\@unknown`],
  ["indexname", "", String.raw`Index\@unknown`],
  ["abstractname", "", String.raw`Abstract\@unknown`],
  ["contentsname", "", String.raw`Contents\@unknown`],
  ["listfigurename", "", String.raw`List of Figures\@unknown`],
  ["listtablename", "", String.raw`List of Tables\@unknown`],
  // What is kept for later, and never set where it stands.
  ["markright chaptermark sectionmark subsectionmark", "m", ""],
  ["markboth newglossaryentry addtocontents", "m m", ""],
  ["nomenclature pdfbookmark", "o m m", ""],
  ["newacronym newabbreviation", "o m m m", ""],
  [
    "part chapter section subsection subsubsection paragraph subparagraph caption",
    "s o",
    String.raw`\@unknown`,
  ],
  // What biblatex keeps in a `.bbl` file.
  ["field", "m", ""],
  ["strng range list", "m m", ""],
  ["entry", "m m m", ""],
  ["setlength addtolength setcounter addtocounter numberwithin fontsize rule", "o m m", ""],
  ["resizebox multicolumn", "s m m", ""],
  ["PackageError PackageWarning ClassError @latex@error", "m m", ""],
  ["definecolor addcontentsline crefname Crefname", "m m m", ""],
  ["DeclareMathSymbol DeclareMathAccent", "m m m m", ""],
  ["@startsection", "m m m m m m", ""],
  [
    "newtheorem",
    "s o m o m o",
    String.raw`\NewDocumentEnvironment{#3}{o}{#5\@structure\IfValueT{##1}{(##1)}\@structure}{}`,
  ],
  ["hyperref", "o", ""],
  ["href", "o v", ""],
  ["url nolinkurl path verb Verb", "s v", "#2"],
  ["lstinline", "o v", "#2"],
  ["mintinline mint", "o m v", "#3"],
  ["inputminted", "o m m", String.raw`\@unknown`],
  ["texorpdfstring", "m m", "#1"],
  ["includegraphics bibliography bibitem", "s o m", String.raw`\@structure`],
  ["item", "o", String.raw`\IfValueTF{#1}{#1}\@structure`],
  ["tag", "s m", String.raw`\@structure`],

  [
    `ref eqref pageref autoref cref Cref cpageref labelcref vref Vref nameref subref`,
    "s m",
    String.raw`\@reference`,
  ],
  [
    `gls Gls GLS glspl Glspl acrshort acrlong acrfull glsentryshort glsentrylong ac acs acl acf acp`,
    "s o m",
    String.raw`\@reference`,
  ],
  ["crefrange Crefrange", "s m m", String.raw`\@reference`],
  [
    `cite citep citet citealp citealt citeauthor citeyear Citet Citep parencite textcite
    autocite Parencite Textcite Autocite`,
    "s o o m",
    String.raw`\@reference\IfValueT{#2}{#2\@reference}\IfValueT{#3}{#3\@reference}`,
  ],

  ["text textrm textit textbf textsf texttt textsc textsl textup textnormal emph", "", "\\@text"],
  ["mbox hbox intertext shortintertext", "", "\\@text"],
  ["raisebox", "m o o", "\\@text"],
  ["makebox framebox", "o o", "\\@text"],
  ["parbox", "o o o m", "\\@text"],
  ["mathrm mathsf mathit mathtt", "", "\\@name"],
  ["ensuremath", "m", String.raw`\ifmmode#1\else$#1$\fi`],
  ["(", "", String.raw`\bgroup\@inline`],
  ["[", "", String.raw`\bgroup\@display`],
  [") ]", "", String.raw`\@structure\egroup`],

  ["frac dfrac tfrac cfrac", "o m m", String.raw`{\textstyle{#2}{#3}}`],
  ["nicefrac sfrac", "m m", "{{#1}/{#2}}"],
  ["binom dbinom tbinom", "m m", String.raw`{\textstyle({#1}{#2})}`],
  ["genfrac", "m m m m m m", String.raw`{\textstyle#1{#5}{#6}#2}`],
  ["sqrt", "o m", "{{#1}√{#2}}"],
  ["overset stackrel", "m m", String.raw`{{\textstyle#1}{#2}}`],
  ["underset", "m m", String.raw`{{#2}{\textstyle#1}}`],
  ["sideset", "m m m", String.raw`\mathop{{}#1#3\nolimits#2}`],
  ["substack", "m", String.raw`{\@inline#1}`],
  ["overbrace underbrace", "m", String.raw`\mathop{\displaystyle#1\@symbol}\limits`],
  ["overrightarrow overleftarrow overleftrightarrow", "m", String.raw`{\@symbol#1}`],
  ["xrightarrow", "o m", String.raw`{\textstyle{#2}\@symbol→{#1}}`],
  ["xleftarrow", "o m", String.raw`{\textstyle{#2}←\@symbol{#1}}`],
  ["varinjlim", "", String.raw`\mathop{lim\@symbol→}`],
  ["varprojlim", "", String.raw`\mathop{lim←\@symbol}`],
  ["varlimsup varliminf", "", String.raw`\lim`],
  ["bmod mod", "", "{mod}"],
  ["pmod", "m", "(mod#1)"],
  ["pod", "m", "(#1)"],
  ["mathpalette", "m m", String.raw`#1\relax{#2}`],
  ["operatorname", "s m", String.raw`\mathop{\@name{#2}}\IfBooleanF{#1}\nolimits`],
  [
    "DeclareMathOperator",
    "s m m",
    String.raw`\IfBooleanTF{#1}{\def#2{\mathop{#3}}}{\def#2{\mathop{#3}\nolimits}}`,
  ],
  ["DeclarePairedDelimiter", "m m m", String.raw`\NewDocumentCommand#1{s o m}{#2##3#3}`],

  ["IfValueTF", "m m m", String.raw`\IfNoValueTF{#1}{#3}{#2}`],
  ["IfValueT IfNoValueF", "m m", String.raw`\IfNoValueTF{#1}{}{#2}`],
  ["IfValueF IfNoValueT", "m m", String.raw`\IfNoValueTF{#1}{#2}{}`],
  ["IfBooleanT", "m m", String.raw`\IfBooleanTF{#1}{#2}{}`],
  ["IfBooleanF", "m m", String.raw`\IfBooleanTF{#1}{}{#2}`],
  ["@ifstar", "m m s", String.raw`\IfBooleanTF{#3}{#1}{#2}`],
  ["NoValue BooleanTrue", "", ""],
];

/** The same for environments, with what `\begin` and `\end` stand for. A star makes no difference. */
export const ENVIRONMENTS: readonly [names: string, parameters: string, string, string][] = [
  [
    "equation displaymath align flalign gather multline eqnarray dmath",
    "",
    String.raw`\@display\@structure`,
    String.raw`\@structure`,
  ],
  [
    "alignat xalignat xxalignat IEEEeqnarray empheq",
    "o m",
    String.raw`\@display\@structure`,
    String.raw`\@structure`,
  ],
  ["aligned gathered multlined split", "", String.raw`\@display`, ""],
  ["alignedat", "o m", String.raw`\@display`, ""],
  ["math matrix smallmatrix", "", String.raw`\@inline`, ""],
  ["array subarray", "o m", String.raw`\@inline`, ""],
  ["pmatrix psmallmatrix", "", String.raw`\@inline(`, ")"],
  ["bmatrix bsmallmatrix", "", String.raw`\@inline[`, "]"],
  ["Bmatrix", "", String.raw`\@inline\{`, String.raw`\}`],
  ["vmatrix", "", String.raw`\@inline|`, "|"],
  ["Vmatrix", "", String.raw`\@inline∥`, "∥"],
  ["cases", "", String.raw`\@inline\{`, ""],
  ["dcases", "", String.raw`\@display\{`, ""],
  ["proof", "O{Proof}", String.raw`#1\@structure`, String.raw`\@structure`],
  ["restatable", "o m m", String.raw`\@structure\IfValueT{#1}{#1}\@structure`, ""],
  ["tikzcd", "o", String.raw`\@inline`, String.raw`\@labels`],
  ["Verbatim algorithmic", "o", "", ""],
  // These hold text, even within a formula.
  ["tabular minipage", "o m", String.raw`\@text\bgroup`, String.raw`\egroup`],
  ["longtable thebibliography", "o m", "", ""],
];

/** Environments whose lines are printed as they stand. */
export const VERBATIM = /^(?:[BL]?[vV]erbatim|lstlisting|minted|macrocode)\*?$/;
