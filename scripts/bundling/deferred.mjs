// V8 parses every function of a file before it runs any, and that was half of the engine's start. It skips
// over a string many times faster. So each part that a program may never use is bundled by itself and kept
// as text, and its functions are stubs that compile the part on their first call. Unlike `import()` this is
// synchronous, and it survives CommonJS and other bundlers. The engine needs `new Function` in any case.
import { readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { build, transform } from 'esbuild';

const IMPORT = /^import (?:\{([^}]*)\} from )?"([^"]+)";$/gm;
const EXPORT = /^export \{[^}]*\};$/m;

const quote = JSON.stringify;

/** Parts, and the functions that each exports, go by their numbers. */
const RUNTIME = `
  export const compilers = [];
  const compiled = [];
  export const stub = (part, at) => {
    let target;
    return (...args) => (target ??= (compiled[part] ??= compilers[part]())[at])(...args);
  };`;

/** The functions that a door exports. Importing anything else from outside its part fails the build. */
function functionsOf(door) {
  const declarations = readFileSync(door, 'utf8').matchAll(/^export (?:async )?function\*? (\w+)/gm);
  return [...new Set([...declarations].map(([, name]) => name))];
}

/** Maps each module's path to the bundled modules that it imports, and says whether it uses `import()`. */
async function moduleGraph(options) {
  const { metafile } = await build({ ...options, write: false, metafile: true, minify: false });
  const bundled = (imports) => imports.filter(({ external }) => !external).map(({ path }) => resolve(path));
  return new Map(
    Object.entries(metafile.inputs).map(([path, { imports }]) => [
      resolve(path),
      { imports: bundled(imports), isDynamic: imports.some(({ kind }) => kind === 'dynamic-import') },
    ]),
  );
}

/** The modules of each part: its doors, and whatever can be reached through them alone. */
function modulesOfParts(graph, entryPoints, parts) {
  const doors = new Set(parts.flat());
  const reachedFrom = (starts) => {
    const reached = new Set(starts);
    for (const file of reached) {
      for (const imported of graph.get(file).imports) if (!doors.has(imported)) reached.add(imported);
    }
    return reached;
  };
  // Code that is compiled from text has no module to resolve an `import()` from.
  const dynamic = [...graph.keys()].filter((file) => graph.get(file).isDynamic);
  const reaches = [...parts, [...entryPoints, ...dynamic]].map(reachedFrom);
  const isExclusive = (file) => reaches.filter((reached) => reached.has(file)).length === 1;
  return parts.map((_, part) => new Set([...reaches[part]].filter(isExclusive)));
}

/** One part as an ES module that exports the array `exported`, and which imports others by absolute paths. */
async function bundlePart(options, isOutside, exported) {
  const keepOutside = {
    name: 'keep-outside',
    setup(builder) {
      builder.onResolve({ filter: /./ }, async ({ path, pluginData, ...from }) => {
        if (pluginData === keepOutside) return undefined;
        const { importer, kind, resolveDir } = from;
        const found = await builder.resolve(path, { importer, kind, resolveDir, pluginData: keepOutside });
        return isOutside(found.path) ? { path: found.path, external: true } : undefined;
      });
    },
  };
  const imports = exported.map(({ file, name }, at) => `import { ${name} as f${at} } from ${quote(file)};`);
  const contents = `${imports.join('\n')} export const exported = [${exported.map((_, at) => `f${at}`)}];`;
  const { outputFiles } = await build({
    ...options,
    entryPoints: undefined,
    stdin: { contents, resolveDir: process.cwd() },
    plugins: [keepOutside, ...options.plugins],
    banner: {},
    splitting: false,
    minify: false,
    lineLimit: 0,
    write: false,
  });
  return outputFiles[0].text;
}

/** A module that registers the function that compiles a part, given the part as an ES module. */
async function definitionOf(part, module) {
  const parameters = new Map();
  const bind = (specifier, path) => {
    const [name, local = name] = specifier.trim().split(' as ');
    const key = `${name} ${path}`;
    if (!parameters.has(key)) parameters.set(key, { name, path, alias: `$${parameters.size}` });
    return `const ${local} = ${parameters.get(key).alias};`;
  };
  const bindings = [...module.matchAll(IMPORT)].flatMap(([, specifiers, path]) =>
    specifiers?.trim() ? specifiers.split(',').map((specifier) => bind(specifier, path)) : [],
  );
  const body = module.replace(IMPORT, '').replace(EXPORT, 'return exported;');
  const aliases = [...parameters.values()].map(({ alias }) => alias);
  // The parentheses tell V8 that the function is about to run, which saves it a second pass.
  const { code } = await transform(
    `return (function (${aliases}) { ${bindings.join('')} ${body} })(...imports)`,
    {
      minify: true,
      target: 'node20',
    },
  );
  const text = `'use strict';${code}`;
  return `
    import { compilers } from 'deferred:runtime';
    ${[...parameters.values()].map(({ name, path, alias }) => `import { ${name} as ${alias} } from "${path}";`).join('')}
    compilers[${part}] = () => new Function('imports', ${quote(text)})([${aliases}]);`;
}

/**
 * The plugin that defers parts of what esbuild's `options` would bundle. A part is given by the absolute paths of
 * its doors, the modules through which it is called. No module may call one while it is being imported.
 */
export async function deferParts(options, parts) {
  const graph = await moduleGraph(options);
  const entryPoints = options.entryPoints.map((path) => resolve(path));
  const modules = new Map([['deferred:runtime', RUNTIME]]);
  for (const [part, own] of modulesOfParts(graph, entryPoints, parts).entries()) {
    const exported = parts[part].flatMap((file) => functionsOf(file).map((name) => ({ file, name })));
    for (const door of parts[part]) modules.set(door, `import { stub } from 'deferred:runtime';`);
    for (const [at, { file, name }] of exported.entries())
      modules.set(file, `${modules.get(file)} export const ${name} = /* @__PURE__ */ stub(${part}, ${at});`);
    const module = await bundlePart(options, (file) => graph.has(file) && !own.has(file), exported);
    modules.set(`deferred:${part}`, await definitionOf(part, module));
  }
  // Stubs import nothing of their parts, and the parts come last, so no cycle upsets the order of the modules.
  const definitions = parts.map((_, part) => `import 'deferred:${part}';`).join('');
  for (const entry of entryPoints.filter((path) => basename(dirname(path)) !== 'platform'))
    modules.set(entry, readFileSync(entry, 'utf8') + definitions);
  return {
    name: 'defer-parts',
    setup(builder) {
      builder.onResolve({ filter: /^deferred:/ }, ({ path }) => ({ path, namespace: 'deferred' }));
      builder.onLoad({ filter: /./ }, ({ path }) =>
        modules.has(path)
          ? { contents: modules.get(path), loader: 'ts', resolveDir: dirname(path) }
          : undefined,
      );
    },
  };
}
