import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** Reports any value that could be the kind of a rule, wherever it is read. */
const noRuleKind = {
  create(context) {
    const { getTypeAtLocation } = context.sourceCode.parserServices;
    const isKind = (type) =>
      type.isUnion() && ['rewire', 'cut'].every((kind) => type.types.some(({ value }) => value === kind));
    const check = (node) => {
      if (isKind(getTypeAtLocation(node)))
        context.report({ node, message: "Only model/format/ may read a rule's kind. Use the edits of its events." });
    };
    return { MemberExpression: check, 'ObjectPattern > Property': ({ value }) => check(value) };
  },
};

export default defineConfig(
  { ignores: ['dist/', 'build/', '.triple-jump/'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['src/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
    },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/model/format/**'],
    plugins: { layers: { rules: { 'no-rule-kind': noRuleKind } } },
    rules: { 'layers/no-rule-kind': 'error' },
  },
  {
    // The host sets the kernel's exported variables, and its 64-bit literals are exact.
    files: ['src/{simulation,numerics}/kernel/*.ts'],
    rules: { 'prefer-const': 'off', 'no-loss-of-precision': 'off' },
  },
  { files: ['*.config.js'], languageOptions: { globals: { process: 'readonly' } } },
);
