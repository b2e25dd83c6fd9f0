const GREEK_LETTERS =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau phi chi psi omega'.split(
    ' ',
  );
const SIGNS = new Set([
  ...GREEK_LETTERS,
  ...'varepsilon vartheta varphi varrho varsigma varpi upsilon ell infty prime ast star circ dagger pm langle rangle to'.split(
    ' ',
  ),
  ...'Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega max min'.split(' '),
]);
const STYLES = new Set(
  'mathrm mathit mathbf mathcal mathsf mathbb boldsymbol text hat bar tilde dot vec overline'.split(' '),
);

export const isGreek = (name: string): boolean => GREEK_LETTERS.includes(name);

/** Whether TeX is letters, digits, indices and known signs, in balanced braces. */
export function isPlainTex(tex: string): boolean {
  const bare = tex.replace(/\\([A-Za-z]+)/g, (command, name) =>
    SIGNS.has(name) ? 'x' : STYLES.has(name) ? '' : command,
  );
  let depth = 0;
  const isNested = [...bare].every((mark) => (depth += Number(mark === '{') - Number(mark === '}')) >= 0);
  return (
    isNested &&
    depth === 0 &&
    tex.length <= 80 &&
    /^[\p{L}\p{N} _^{}()+\-*',.]+$/u.test(bare) &&
    !/[_^] *([_^}]|$)/.test(bare)
  );
}
