import type { AnyNode } from 'acorn';
import { USE_CHECKS } from '../../core/policies/checks/use-checks.js';

const RUNS_LATER = /^(FunctionDeclaration|FunctionExpression|ArrowFunctionExpression|PropertyDefinition)$/;
const HAS_BODY = /^(For(In|Of)?Statement|ArrowFunctionExpression)$/;
/** These may declare a variable that the enclosing block cannot see. */
const OTHER_SCOPE = /^(For(In|Of)?Statement|SwitchStatement|CatchClause|StaticBlock)$/;

/**
 * The variables of a closure cannot be read from outside. So each block in which a function is written gets a statement
 * that offers every name in that function to core/policies/checks/memory.ts.
 */
export class ScopeOffers {
  /** The names by block, or null where a function may see more than its block does. */
  private readonly blocks = new Map<AnyNode, Set<string> | null>();

  /** Takes in a name as it is written, with the nodes around it, the outermost first. */
  note(name: string, ancestors: readonly AnyNode[]): void {
    let block = ancestors[0];
    let seesAll = true;
    for (const [depth, node] of ancestors.entries()) {
      const parent = ancestors[depth - 1];
      const isBody = parent && HAS_BODY.test(parent.type) && 'body' in parent && parent.body === node;
      if (node.type === 'BlockStatement' || isBody) [block, seesAll] = [node, true];
      if (RUNS_LATER.test(node.type)) {
        const names = this.blocks.has(block) ? this.blocks.get(block) : new Set<string>();
        this.blocks.set(block, seesAll && names ? names.add(name) : null);
      }
      if (RUNS_LATER.test(node.type) || OTHER_SCOPE.test(node.type) || (node.type === 'ClassExpression' && node.id))
        seesAll = false;
    }
  }

  /** The expression for a block, if it needs one. Every name in the block must have been noted. */
  offerIn(block: AnyNode): string | undefined {
    const names = this.blocks.get(block);
    if (names === undefined) return undefined;
    const readers = [...(names ?? [])]
      .filter((name) => name !== 'arguments')
      .map((name) => `[${JSON.stringify(name)}]: () => typeof ${name} === 'undefined' ? void 0 : ${name}`);
    return `${USE_CHECKS}.scopes?.push(${names ? `{ ${readers.join(', ')} }` : 'null'})`;
  }
}
