import { type AnyNode, type Expression, type Node, parse, tokenizer } from 'acorn';
import { ancestor } from 'acorn-walk';
import { CHECKED_METHODS, USE_CHECKS } from '../../core/policies/checks/use-checks.js';
import { Insertions } from './policy-edits.js';

const EQUALITY = /^[=!]==?$/;
/** A number refuses these by itself, but its text from a message does not. */
const ARITHMETIC = /^([<>]=?|[-*/])$/;

/**
 * Rewrites a script so that each use of a value that calls no hook goes through `useChecks`. Lines keep their
 * numbers. A `SyntaxError` has its place in `pos`.
 */
export function withUseChecks(code: string): string {
  const edits = new Insertions();
  const surround = edits.surround.bind(edits);
  const check = (name: string, node: Node | null | undefined, more = ''): void => {
    if (node) surround(node, `${USE_CHECKS}.${name}((`, `)${more})`);
  };
  const asMessage = (node: Node, callee: string): void => {
    if (!/\byield\b/.test(text(node))) surround(node, `(${USE_CHECKS}.message(${callee}, () => (`, ')))');
  };
  /** What both a call and `new` may be. */
  const invocation = (node: Node, callee: AnyNode): void => {
    if (isNamed(callee, /Error$/)) asMessage(node, text(callee));
    if (callee.type === 'MemberExpression' && text(callee.property) === 'constructor' && !text(callee).includes('?.'))
      surround(callee, `(${USE_CHECKS}.maker(`, '))');
  };
  const condition = ({ test }: { test?: Expression | null }): void => check('truth', test);
  const isNamed = (node: AnyNode, name: RegExp): boolean => node.type === 'Identifier' && name.test(node.name);
  const text = (node: Node): string => code.slice(node.start, node.end);

  ancestor(parse(code, { ecmaVersion: 'latest', preserveParens: true }), {
    IfStatement: condition,
    WhileStatement: condition,
    DoWhileStatement: condition,
    ForStatement: condition,
    ConditionalExpression: condition,
    LogicalExpression: ({ operator, left }) => operator !== '??' && check('truth', left),
    SwitchStatement({ discriminant, cases }) {
      for (const value of [discriminant, ...cases.map(({ test }) => test)]) check('plain', value);
    },
    AssignmentExpression(node) {
      const isRepeatable = !/[(=]|\+\+|--/.test(text(node.left));
      if (/^(\|\||&&)=$/.test(node.operator) && isRepeatable)
        surround(node, `(${USE_CHECKS}.truth(${text(node.left).replaceAll('\n', ' ')}), `, ')');
    },
    UnaryExpression(node, _, ancestors) {
      const { operator, argument } = node;
      if (operator === '!') check('truth', argument);
      if (operator === '+') check('plain', argument);
      if (operator !== 'typeof' || asksWhetherSet(ancestors.at(-2))) return;
      // A name may be undeclared, which only `typeof` tolerates.
      if (argument.type !== 'Identifier') check('plain', argument);
      else surround(node, `(typeof ${argument.name} === 'object' && ${USE_CHECKS}.plain(${argument.name}), `, ')');
    },
    BinaryExpression(node) {
      const { operator, left, right } = node;
      if (ARITHMETIC.test(operator)) for (const side of [left, right]) check('plain', side);
      if (!EQUALITY.test(operator)) return;
      // A comment may stand between the two sides, and may hold the same sign.
      const from = left.end + tokenizer(code.slice(left.end, right.start), { ecmaVersion: 'latest' }).getToken().start;
      edits.replace(from, from + operator.length, ',');
      surround(
        node,
        `${operator[0] === '!' ? '!' : ''}${USE_CHECKS}.${operator.length === 3 ? 'strict' : 'loose'}(`,
        ')',
      );
    },
    CallExpression(node, _, ancestors) {
      const { callee } = node;
      invocation(node, callee);
      if (isNamed(callee, /^(Number|BigInt)$/) && node.arguments[0]?.type !== 'SpreadElement')
        check('plain', node.arguments[0]);
      if (callee.type !== 'MemberExpression' || callee.object.type === 'Super') return;
      const isInChain = ancestors.some(({ type, start }) => type === 'ChainExpression' && start === node.start);
      if (isNamed(callee.object, /^console$/) && !isInChain) asMessage(node, 'console');
      const name = text(callee.property);
      if (callee.computed || !CHECKED_METHODS.includes(name)) return;
      // Cutting a chain in two would undo its `?.`, so there the rest is made optional as well.
      const isCut = isInChain && !callee.optional && text(callee.object).includes('?.');
      check('owner', callee.object, `, '${name}'`);
      if (isCut) edits.replace(callee.property.start - 1, callee.property.start, '?.');
    },
    Identifier(node, _, ancestors) {
      const parent = ancestors.at(-2);
      if (node.name === USE_CHECKS)
        throw Object.assign(new SyntaxError(`the name ${USE_CHECKS} is reserved`), { pos: node.start });
      const isUsed = parent?.type === 'CallExpression';
      if (node.name === 'Boolean' && isUsed) surround(node, `${USE_CHECKS}.asTest(`, ')');
    },
    ThrowStatement: ({ argument }) => asMessage(argument, 'Error'),
    NewExpression(node) {
      invocation(node, node.callee);
      if (isNamed(node.callee, /^(Set|Map)$/)) check('collection', node);
    },
  });
  return edits.madeIn(code);
}

/** As in `typeof x === 'undefined'`, whose answer is the same whatever a number is made of. */
function asksWhetherSet(parent: AnyNode | undefined): boolean {
  if (parent?.type !== 'BinaryExpression' || !EQUALITY.test(parent.operator)) return false;
  return [parent.left, parent.right].some(
    (side) => side.type === 'Literal' && side.value !== 'number' && side.value !== 'object',
  );
}
