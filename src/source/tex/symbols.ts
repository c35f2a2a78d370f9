import { endOfCommand } from "./input.ts";
import { NAMED_ACCENTS, NAMED_OPERATORS, NAMED_SYMBOLS } from "./unicode_math.ts";

/** What a command of LaTeX or its common packages prints. */
export interface PrintedSymbol {
  /** Empty for a command that only changes the font, the spacing or the like. */
  text: string;
  /** Whether it is an operator whose scripts go above and below it in a display. */
  hasLimits: boolean;
}

const GREEK = `alphaα betaβ gammaγ deltaδ epsilonε zetaζ etaη thetaθ iotaι kappaκ lambdaλ muμ nuν
  xiξ omicronο piπ rhoρ sigmaσ tauτ upsilonυ phiφ chiχ psiψ omegaω digammaϝ`;

const DIGITS = "zero one two three four five six seven eight nine".split(" ");

/** Names of LaTeX, amssymb and latexsym that Unicode's lack, or that print otherwise there. */
const TEX_SYMBOLS = `
  le≤ ge≥ neq≠ land∧ lor∨ lnot¬ to→ gets← owns∋ iff⟺ implies⟹ impliedby⟸ colon: circ◦ bullet•
  diamond⋄ bigcirc◯ emptyset∅ triangle△ hbarℏ imathı jmathȷ intop∫ ointop∮ smallint∫ ldotp.
  relbar- Relbar= mapstochar| lvert| rvert| lVert∥ rVert∥ arrowvert| Arrowvert∥ |∥ backslash\\
  dots… ldots… dotsc… dotso… mathellipsis… textellipsis… cdots⋯ dotsb⋯ dotsm⋯ dotsi⋯ vcentcolon:
  coloneqq≔ eqqcolon≕ backepsilon϶ blacklozenge⧫ blacksquare■ centerdot▪ circlearrowleft↺
  circlearrowright↻ circledSⓈ circledR® diagdown╲ diagup╱ doteqdot≑ doublecap⋒ doublecup⋓ ethð
  gggtr⋙ llless⋘ gvertneqq≩ lvertneqq≨ lozenge♢ ngeqq≧ nleqq≦ ngeqslant⩾ nleqslant⩽ npreceq⪯
  nsucceq⪰ nshortmid∤ nshortparallel∦ nsubseteqq⫅ nsupseteqq⫆ ntriangleleft⋪ ntriangleright⋫
  restriction↾ shortmid∣ shortparallel∥ smallfrown⌢ smallsmile⌣ square□ Box□ Diamond♢ thickapprox≈
  thicksim∼ varpropto∝ varsubsetneq⊊ varsubsetneqq⫋ varsupsetneq⊋ varsupsetneqq⫌ dasharrow⇢
  leadsto⇝ lhd◁ rhd▷ unlhd⊴ unrhd⊵ llbracket⟦ rrbracket⟧ yen¥
  S§ P¶ dag† ddag‡ pounds£ euro€ texteuro€
  copyright© textdegree° textendash– textemdash— textbackslash\\ textbar| textless< textgreater>
  textunderscore_ textasciitilde~ textasciicircum^ textbullet• textquotedblleft“ textquotedblright”
  textquoteleft‘ textquoteright’ guillemotleft« guillemotright» slash/ bibrangedash– bibinitperiod. %% && $$ ## __ {{ }}`;

/** Letters of running text, which are part of the word around them. */
const LETTERS = "ssß aeæ AEÆ oeœ OEŒ oø OØ aaå AAÅ lł LŁ iı jȷ dhð thþ";

const OWN_NAMES = `TeX LaTeX sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan exp
  log ln lg dim ker deg hom arg`;
const OWN_NAMES_WITH_LIMITS = "lim liminf limsup injlim projlim min max inf sup det gcd Pr";

/** An unknown command may print anything, which makes its neighbours' output ambiguous. */
const SILENT = `, ; : ! > / - @ ' \` " ^ ~ = . b c d k r u v H t quad qquad enspace enskip space
  thinspace medspace thickspace negthinspace nobreakspace xspace relax protect ignorespaces unskip
  hfil hfill hss vfil vfill noindent indent centering raggedright raggedleft smallskip medskip
  bigskip newline break nobreak allowbreak linebreak nolinebreak displaybreak leavevmode strut
  mathstrut null long global outer protected begingroup endgroup makeatletter makeatother nonumber
  notag not smash big Big bigg Bigg bigl Bigl biggl Biggl bigr Bigr biggr Biggr bigm Bigm biggm
  Biggm mathord mathbin mathrel mathopen mathclose mathpunct mathinner mathclap mathllap mathrlap
  clap llap rlap vcenter overline underline boxed fbox mathring joinrel over atop hline cr crcr
  mathbf mathcal mathbb mathfrak mathscr mathnormal boldsymbol bm pmb Bbb frak bold cal boldmath
  symbf symbb symcal symfrak symscr symup symit symbfit symbfup rm bf it sf tt sc sl em
  normalfont rmfamily sffamily ttfamily bfseries mdseries itshape scshape slshape upshape selectfont
  tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge phantomsection
  MakeUppercase MakeLowercase uppercase lowercase noexpand unexpanded detokenize shoveleft
  shoveright lefteqn noalign`;

const ALPHABET = /^(?:up|var|m?(?:bf|it|up|scr|frak|sans|tt)+|Bbb(?:it)?)/;

const greek = new Map(named(GREEK));
const letters = new Map(named(LETTERS));
const symbols = new Map<string, PrintedSymbol>();
for (const [name, text] of [...named(NAMED_SYMBOLS), ...named(TEX_SYMBOLS), ...letters]) {
  add(name, text);
}
for (const [name, text] of named(NAMED_OPERATORS)) add(name, text, true);
for (const name of words(OWN_NAMES)) add(name, name);
for (const name of words(OWN_NAMES_WITH_LIMITS)) add(name, name, true);
for (const name of [...words(SILENT), ...words(NAMED_ACCENTS), " ", ""]) add(name, "");

/** What a command prints, given its name without the backslash, if that is known. */
export function symbolNamed(name: string): PrintedSymbol | undefined {
  const known = symbols.get(name);
  const text = known ? undefined : letterNamed(name);
  return text === undefined ? known : { text, hasLimits: false };
}

export function isLetterCommand(source: string, offset: number): boolean {
  return letters.has(source.slice(offset + 1, endOfCommand(source, offset)));
}

/** `\alpha`, `\varPhi`, `\upmu`, `\BbbR` or `\mbfitx`. Alignment sees neither case nor alphabet. */
function letterNamed(name: string): string | undefined {
  const alphabet = greek.has(name) ? "" : ALPHABET.exec(name)?.[0] ?? "";
  const letter = name.slice(alphabet.length).replace(/^var/, "").toLowerCase();
  if (greek.has(letter) || !/^[mB]/.test(alphabet)) return greek.get(letter);
  if (letter.length === 1) return letter;
  return DIGITS.includes(letter) ? `${DIGITS.indexOf(letter)}` : symbols.get(letter)?.text;
}

function add(name: string, text: string, hasLimits = false): void {
  symbols.set(name, { text, hasLimits });
}

function named(list: string): [name: string, text: string][] {
  return words(list).map((entry) => [entry.slice(0, -1), entry.slice(-1)]);
}

function words(list: string): string[] {
  return list.trim().split(/\s+/);
}
