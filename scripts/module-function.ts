import { type Identifier, type ImportDeclaration, type Literal, type Node, parse } from 'acorn';
import { simple } from 'acorn-walk';

/**
 * Rewrites an ES module as a function that returns its exports, for workers/bundle.cts. Lines keep their numbers.
 * Imports become constants, which is sound because no import is circular and no export can be assigned to.
 * A bundler such as esbuild would make one script, which must be read whole and has no second instance of a module.
 */
export function moduleFunction(code: string): string {
  const edits: { start: number; end: number; text: string }[] = [];
  const exported: string[] = [];
  const replace = ({ start, end }: Node, text: string, upTo = end): void => {
    edits.push({ start, end: upTo, text: text + code.slice(start, upTo).replace(/[^\n]/g, '') });
  };
  const textOf = ({ start, end }: Node): string => code.slice(start, end);
  const refuse = (node: Node): never => {
    throw new Error(`cannot bundle "${textOf(node).split('\n')[0]}"; export constants, functions and classes by name`);
  };
  simple(parse(code, { ecmaVersion: 'latest', sourceType: 'module' }), {
    ImportDeclaration: (node) => replace(node, importOf(node)),
    ImportExpression: (node) => replace(node, '__import', node.start + 'import'.length),
    MetaProperty: (node) => node.meta.name === 'import' && replace(node, '__meta()'),
    ExportAllDeclaration: refuse,
    ExportDefaultDeclaration(node) {
      const { declaration } = node;
      const name = 'id' in declaration ? declaration.id?.name : undefined;
      const before = code.slice(node.start, declaration.start);
      replace(node, name ? '' : 'const __default =', node.start + before.indexOf('default') + 'default'.length);
      exported.push(`default: ${name ?? '__default'}`);
    },
    ExportNamedDeclaration(node) {
      const { declaration, source, specifiers } = node;
      replace(node, '', declaration?.start);
      for (const { local, exported: name } of specifiers)
        exported.push(`${textOf(name)}: ${source ? `__require(${source.raw}).` : ''}${textOf(local)}`);
      if (declaration?.type !== 'VariableDeclaration') exported.push(...(declaration ? [declaration.id.name] : []));
      else if (declaration.kind !== 'const') refuse(node);
      else
        exported.push(...declaration.declarations.map(({ id }) => (id.type === 'Identifier' ? id.name : refuse(node))));
    },
  });
  const body = edits
    .sort((a, b) => b.start - a.start)
    .reduce((rest, { start, end, text }) => rest.slice(0, start) + text + rest.slice(end), code);
  return `(function (__require, __import, __meta) { 'use strict'; ${body}\nreturn { ${exported.join(', ')} }; })`;
}

function importOf({ source, specifiers }: ImportDeclaration): string {
  const module = `__require(${source.raw})`;
  const nameOf = (name: Identifier | Literal): string => JSON.stringify('name' in name ? name.name : name.value);
  const constants = specifiers.map((specifier) => {
    // The default export of a CommonJS package is the package itself.
    const isOwnDefault = specifier.type === 'ImportDefaultSpecifier' && String(source.value).startsWith('.');
    const member = specifier.type === 'ImportSpecifier' ? `[${nameOf(specifier.imported)}]` : '';
    return `const ${specifier.local.name} = ${module}${isOwnDefault ? '.default' : member};`;
  });
  return constants.join(' ') || `${module};`;
}
