const OWN_NAMES =
  `TeX LaTeX sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan exp log ln lg
  lim liminf limsup min max inf sup det dim ker deg gcd hom arg Pr`.split(/\s+/);

/** What commands print. */
export const SYMBOLS: ReadonlyMap<string, string> = new Map([
  ...OWN_NAMES.map((name): [string, string] => [name, name]),
  ...pairs(
    `alpha α beta β gamma γ delta δ epsilon ε varepsilon ε zeta ζ eta η theta θ vartheta θ iota ι
  kappa κ varkappa κ lambda λ mu μ nu ν xi ξ pi π varpi π rho ρ varrho ρ sigma σ varsigma σ tau τ
  upsilon υ phi φ varphi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ
  Upsilon Υ Phi Φ Psi Ψ Omega Ω
  sum ∑ prod ∏ coprod ∐ int ∫ oint ∮ bigcup ⋃ bigcap ⋂ bigoplus ⨁ bigotimes ⨂ sqrt √ infty ∞
  partial ∂ nabla ∇ ell ℓ hbar ℏ aleph ℵ Re ℜ Im ℑ wp ℘ emptyset ∅ varnothing ∅ forall ∀ exists ∃
  neg ¬ lnot ¬ top ⊤ bot ⊥ perp ⊥ angle ∠ triangle △ prime ′ imath ı jmath ȷ
  pm ± mp ∓ times × div ÷ cdot · ast ∗ star ⋆ circ ◦ bullet • oplus ⊕ ominus ⊖ otimes ⊗ odot ⊙
  cap ∩ cup ∪ wedge ∧ land ∧ vee ∨ lor ∨ setminus \\ backslash \\ dagger † ddagger ‡
  le ≤ leq ≤ leqslant ≤ ge ≥ geq ≥ geqslant ≥ ne ≠ neq ≠ ll ≪ gg ≫ equiv ≡ sim ∼ simeq ≃ approx ≈
  cong ≅ propto ∝ prec ≺ succ ≻ preceq ⪯ succeq ⪰ in ∈ notin ∉ ni ∋ subset ⊂ supset ⊃ subseteq ⊆
  supseteq ⊇ vdash ⊢ dashv ⊣ mid | vert | lvert | rvert | Vert ∥ lVert ∥ rVert ∥ parallel ∥ | ∥
  colon : to → rightarrow → mapsto → gets ← leftarrow ← leftrightarrow ↔ Rightarrow ⇒ Leftarrow ⇐
  Leftrightarrow ⇔ implies ⇒ iff ⇐⇒ longrightarrow −→ uparrow ↑ downarrow ↓
  langle ⟨ rangle ⟩ lfloor ⌊ rfloor ⌋ lceil ⌈ rceil ⌉ lbrace { rbrace } lbrack [ rbrack ]
  dots … ldots … textellipsis … cdots ···
  ss ß ae æ AE Æ oe œ OE Œ o ø O Ø aa å AA Å l ł L Ł i ı j ȷ dh ð th þ S § P ¶ dag † ddag ‡
  pounds £ euro € texteuro € copyright © textdegree ° textendash – textemdash — textbackslash \\
  textbar | textless < textgreater > textunderscore _ textasciitilde ~ textasciicircum ^
  textbullet • textquotedblleft “ textquotedblright ” textquoteleft ‘ textquoteright ’
  guillemotleft « guillemotright » % % & & $ $ # # _ _ { { } }`,
  ),
]);

/**
 * Commands whose leading arguments are not printed where they stand, and how many those are. The
 * list need not be complete, since alignment steps over text that the PDF lacks. Definitions
 * matter most: a click on a macro's output should lead to its use.
 */
export const UNPRINTED_ARGUMENTS: ReadonlyMap<string, number> = new Map([
  ...withCount(
    1,
    `begin end label ref eqref pageref autoref cref Cref cite citep citet nocite
    index input include includegraphics usepackage RequirePackage documentclass bibliography
    bibliographystyle bibitem vspace hspace color textcolor colorbox href pagestyle thispagestyle
    scalebox rotatebox raisebox parbox hypersetup tikzset usetikzlibrary usetheme`,
  ),
  ...withCount(
    2,
    `newcommand renewcommand providecommand DeclareRobustCommand DeclareMathOperator
    def gdef edef xdef newtheorem setlength addtolength setcounter rule resizebox multicolumn`,
  ),
  ...withCount(
    3,
    `newenvironment renewenvironment NewDocumentCommand RenewDocumentCommand
    definecolor`,
  ),
]);

function withCount(count: number, names: string): [string, number][] {
  return names.split(/\s+/).map((name) => [name, count]);
}

function pairs(words: string): [string, string][] {
  return Array.from(words.matchAll(/(\S+)\s+(\S+)/g), ([, name, printed]) => [name, printed]);
}
