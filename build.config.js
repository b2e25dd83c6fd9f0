// The products of the build that tsc does not make. Each is made again only when its sources are newer.
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const isStale = (product, sources) =>
  ['build.config.js', 'package.json', ...sources].some((source) => modified(source) >= modified(product));

const parser = { source: 'src/platform/expression-parser.ts', product: 'dist/platform/expression-parser.cjs' };
if (isStale(parser.product, [parser.source])) {
  const { build } = await import('esbuild');
  await build({
    entryPoints: [parser.source],
    outfile: parser.product,
    bundle: true,
    minify: true,
    format: 'cjs',
    platform: 'node',
    banner: {
      js: '/* Parts of mathjs, Copyright Jos de Jong, Apache License 2.0, and of its MIT-licensed dependencies. */',
    },
  });
}

// Node takes longer to load a hundred small modules than these commands take to compute, so each becomes one file.
const commands = ['run', 'steady', 'invasion', 'threshold', 'branch'];
if (commands.some((name) => isStale(`dist/cli/commands/${name}.js`, ['dist/.tsbuildinfo']))) {
  const { build } = await import('esbuild');
  // The error classes must stay the ones that main.js knows, and package.js finds the package from its own place.
  const shared = { filter: /\/(errors|package)\.js$/ };
  const keepShared = ({ onResolve }) =>
    onResolve(shared, ({ path }) => ({ path: `../../${basename(path)}`, external: true }));
  await build({
    entryPoints: commands.map((name) => `src/cli/commands/${name}.ts`),
    outdir: 'dist/cli/commands',
    bundle: true,
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 500,
    packages: 'external',
    external: ['#libraries'],
    format: 'esm',
    platform: 'node',
    plugins: [{ name: 'keep-shared', setup: keepShared }],
  });
}

async function compileKernel(folder, flags) {
  const { default: asc } = await import('assemblyscript/asc');
  const { default: binaryen } = await import('assemblyscript/binaryen');
  let binary;
  const options = ['-O3', '--runtime', 'stub', '--importMemory', '--noAssert', '--use', 'abort=', ...flags];
  const { error } = await asc.main([`src/${folder}/kernel/index.ts`, '-o', 'kernel.wasm', ...options], {
    stderr: process.stderr,
    writeFile: (_, contents) => void (binary = contents),
  });
  if (error) process.exit(1);

  // V8 inlines little WebAssembly, and the compiler's own limit is meant for small downloads.
  const module = binaryen.readBinary(binary);
  const { MutableGlobals, SignExt, NontrappingFPToInt, BulkMemory, BulkMemoryOpt, SIMD128 } = binaryen.Features;
  module.setFeatures(MutableGlobals | SignExt | NontrappingFPToInt | BulkMemory | BulkMemoryOpt | SIMD128);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setAlwaysInlineMaxSize(200);
  // A copy of a function for each constant argument takes the checks of a watched run out of the plain loops.
  module.runPasses(['monomorphize-always', 'inlining-optimizing', 'inlining-optimizing']);
  // The kernels ride in the explorer's script, so copies that came out alike are merged.
  module.runPasses(['duplicate-function-elimination', 'remove-unused-module-elements']);
  return module;
}

const kernelSources = (folder) => readdirSync(`src/${folder}/kernel`).map((name) => `src/${folder}/kernel/${name}`);
for (const folder of ['simulation', 'numerics']) {
  const product = `dist/platform/${folder}.wasm`;
  if (isStale(product, kernelSources(folder)))
    writeFileSync(product, (await compileKernel(folder, ['--enable', 'simd'])).emitBinary());
}
if (isStale('dist/platform/numerics.cjs', kernelSources('numerics'))) {
  // Of the module that Binaryen writes, only the function that makes an instance is wanted.
  const script = (await compileKernel('numerics', [])).emitAsmjs();
  const maker = script.slice(script.indexOf('function asmFunc'), script.search(/^var memasmFunc|^var retasmFunc/m));
  writeFileSync('dist/platform/numerics.cjs', `module.exports = ${maker}`);
}

// The explorer is one script. Its worker is bundled first, and rides in it as text.
const explorer = { styles: 'src/explorer/page/styles.css', product: 'dist/explorer/browser.js' };
const kernels = readdirSync('dist/platform').flatMap((name) => (name.endsWith('.wasm') ? `dist/platform/${name}` : []));
if (isStale(explorer.product, ['dist/.tsbuildinfo', explorer.styles, parser.product, ...kernels])) {
  const { build, transform } = await import('esbuild');
  const substitutes = ({ onResolve, onLoad }) => {
    // An explorer asks for time courses alone, so the code for branches and thresholds is left out.
    onResolve({ filter: /\/solutions\/branch\// }, () => ({ path: 'nothing.cjs', namespace: 'left-out' }));
    onLoad({ filter: /./, namespace: 'left-out' }, () => ({ contents: 'module.exports = {};' }));
    onResolve({ filter: /^#libraries$/ }, () => ({ path: resolve('src/platform/browser-libraries.ts') }));
    onResolve({ filter: /\/expression-parser\.js$/ }, () => ({ path: resolve(parser.product) }));
  };
  const bundle = async (entry, constants) => {
    const texts = Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]);
    const { outputFiles } = await build({
      entryPoints: [entry],
      bundle: true,
      minify: true,
      target: 'es2022',
      write: false,
      // Libraries would otherwise register with Jupyter Notebook's module loader.
      define: { define: 'undefined', ...Object.fromEntries(texts) },
      plugins: [{ name: 'substitutes', setup: substitutes }],
    });
    return outputFiles[0].text;
  };
  const KERNELS = Object.fromEntries(kernels.map((path) => [basename(path, '.wasm'), readFileSync(path, 'base64')]));
  const WORKER_SOURCE = await bundle('src/explorer/worker/main.ts', { KERNELS });
  const { code: STYLES } = await transform(readFileSync(explorer.styles), { loader: 'css', minify: true });
  const credits =
    '/* The triple-jump explorer. It holds parts of mathjs (Copyright Jos de Jong, Apache License 2.0), of D3 ' +
    '(Copyright Mike Bostock, ISC License), and of seedrandom and Papa Parse (MIT License). */';
  writeFileSync(
    explorer.product,
    `${credits}\n${await bundle('src/explorer/page/main.ts', { WORKER_SOURCE, STYLES })}`,
  );
}
