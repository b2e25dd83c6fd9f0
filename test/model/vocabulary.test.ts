import { resolve } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { compile } from '../../src/model/compile/compile.js';
import { defineModel } from '../../src/model/load.js';

test('a misspelt state is a type error, with patterns too', () => {
  const right = "{ kind: 'change', node: '$X', neighbour: 'Up', becomes: 'Down', rate: 'n($X)' }";
  const lines = [
    `rules: [${right}, { kind: 'rewire', node: '$X', neighbour: '$Y', to: ['$X', 'Up'], rate: 1 }], start: { Up: 1 }`,
    `rules: [${right.replace("'Up'", "'Upp'")}]`,
    `rules: [${right.replace("node: '$X'", "node: 'X'")}]`,
    `rules: [${right}, { kind: 'convert', node: 'Up', neighbour: '$Y', becomes: 'down', rate: 1 }]`,
    `rules: [{ kind: 'link', node: '$X', to: ['$X', 'Dwn'], rate: 1 }]`,
    `rules: [${right}], start: { Dwn: 1 }`,
    `rules: [${right}], start: { shares: { Dwn: 1 } }`,
  ].map((fields) => `defineModel({ states: ['Up', 'Down'], ${fields} });`);
  const [path, text] = [
    resolve('typed.ts'),
    [...lines, "import { defineModel } from './dist/model/load.js';"].join('\n'),
  ];
  const options = {
    strict: true,
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    lib: ['lib.es5.d.ts'],
    types: [],
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => (resolve(name) === path ? text : ts.sys.readFile(name));
  const program = ts.createProgram([path], options, host);
  const file = program.getSourceFile(path);
  const faulty = program
    .getSemanticDiagnostics(file)
    .map(({ start }) => file.getLineAndCharacterOfPosition(start).line);
  expect(faulty).toEqual([1, 2, 3, 4, 5, 6]);
});

test('a pattern stands for every state, and two for different ones', () => {
  const rules = (rule) =>
    compile(defineModel({ states: ['A', 'B', 'C'], rules: [{ kind: 'change', rate: 1, ...rule }] })).events.map(
      ({ transitions: [{ from, to }] }) => `${from}${to}`,
    );
  expect(rules({ node: '$X', becomes: '$Y' })).toEqual(['01', '02', '10', '12', '20', '21']);
  expect(rules({ node: '$X', becomes: 'B' })).toEqual(['01', '21']);
  expect(() => rules({ node: '$W', becomes: '$X', rate: 'n($Y) + n($Z)' })).toThrow(/4 patterns.*only 3 states/);
});
