import {
  type ArgumentNode,
  type DocumentNode,
  type FragmentDefinitionNode,
  getOperationAST,
  Kind,
  type OperationDefinitionNode,
  type SelectionSetNode,
  valueFromASTUntyped,
} from 'graphql';
import { GatewayError } from '../../wapi/gateway-error.js';
import { SECRET_NAME } from '../errors/find-secrets.js';
import { limitExceeded } from '../errors/http-refusal.js';
import type { Limits } from '../options/limits.js';

/** An alias is repeated in every row of the answer. */
export const MAX_ALIAS_LENGTH = 256;
/** Leaves room for a variable that many fields use. */
export const ARGUMENT_BYTES_FOR_A_BODY_BYTE = 4;
/** What a value costs to check and plan, beside its text, as so many bytes of text. */
const SCALAR_BYTES = 8;
const OBJECT_BYTES = 32;

interface OperationRequest {
  readonly document: DocumentNode;
  readonly operationName?: string | null | undefined;
  readonly variableValues?: Readonly<Record<string, unknown>> | null | undefined;
}

/**
 * Refuses an operation whose arguments are too large, whatever their types, so that a new argument
 * is bounded with no code. A variable or fragment counts wherever it is used, since it is planned
 * there. The walk ends once the total is spent, and so is bounded itself.
 *
 * The document must be valid and within its own limits. Returns the total, which a batch
 * passes on to its next operation as `spent`.
 */
export function checkValueLimits(request: OperationRequest, limits: Limits, spent = 0): number {
  const operation = getOperationAST(request.document, request.operationName);
  return operation ? new ValueMeter(request, operation, limits).measure(spent) : spent;
}

export function longestList({ maxListLength, maxInValues, maxReads }: Limits): number {
  return Math.max(maxListLength, maxInValues, maxReads);
}

class ValueMeter {
  private bytes = 0;
  private readonly path: (string | number)[] = [];
  private readonly fragments = new Map<string, FragmentDefinitionNode>();
  private readonly variables: Record<string, unknown>;
  private readonly measured = new Map<unknown, { depth: number; bytes: number }>();

  constructor(
    { document, variableValues }: OperationRequest,
    private readonly operation: OperationDefinitionNode,
    private readonly limits: Limits,
  ) {
    for (const node of document.definitions) {
      if (node.kind === Kind.FRAGMENT_DEFINITION) this.fragments.set(node.name.value, node);
    }
    this.variables = Object.fromEntries(
      (operation.variableDefinitions ?? []).map(({ variable: { name }, defaultValue }) => [
        name.value,
        variableValues && Object.hasOwn(variableValues, name.value)
          ? variableValues[name.value]
          : defaultValue && valueFromASTUntyped(defaultValue),
      ]),
    );
    for (const value of Object.values(this.variables))
      this.measured.set(value, { depth: 0, bytes: 0 });
  }

  measure(spent: number): number {
    this.bytes = spent;
    for (const { name, arguments: args } of this.operation.directives ?? []) {
      this.addArguments(`@${name.value}`, args);
    }
    this.addSelections(this.operation.selectionSet);
    return this.bytes;
  }

  private addSelections({ selections }: SelectionSetNode): void {
    for (const node of selections) {
      for (const { name, arguments: args } of node.directives ?? []) {
        this.addArguments(`@${name.value}`, args);
      }
      if (node.kind === Kind.FIELD) {
        if (node.alias) checkAlias(node.alias.value);
        this.addArguments((node.alias ?? node.name).value, node.arguments);
      }
      const owner = node.kind === Kind.FRAGMENT_SPREAD ? this.fragments.get(node.name.value) : node;
      if (owner?.selectionSet) this.addSelections(owner.selectionSet);
    }
  }

  private addArguments(owner: string, args: readonly ArgumentNode[] = []): void {
    for (const { name, value } of args) {
      this.path.push(owner);
      this.addMember(name.value, valueFromASTUntyped(value, this.variables));
      this.path.pop();
    }
  }

  private addMember(key: string | number, value: unknown): void {
    if (typeof key === 'string') this.addText(key);
    this.path.push(key);
    if (typeof value === 'string') this.addText(value);
    if (typeof value === 'object' && value !== null) this.addObject(value);
    else this.addBytes(SCALAR_BYTES);
    this.path.pop();
  }

  /** A variable is walked once for each depth at which it is used, and then only counted. */
  private addObject(value: object): void {
    const known = this.measured.get(value);
    const depth = this.path.length;
    if (known && depth <= known.depth) {
      this.addBytes(known.bytes);
      return;
    }
    const before = this.bytes;
    this.addMembers(value);
    if (known) this.measured.set(value, { depth, bytes: this.bytes - before });
  }

  private addMembers(value: object): void {
    const { maxDepth } = this.limits;
    // The field and the argument are on the path too.
    if (this.path.length > maxDepth + 2) {
      throw limitExceeded(`${this.place()} nests deeper`, 'MAX_DEPTH', maxDepth);
    }
    const keys = Array.isArray(value) ? undefined : Object.keys(value);
    const members: readonly unknown[] = Array.isArray(value) ? value : Object.values(value);
    const most = longestList(this.limits);
    if (members.length > most) {
      throw limitExceeded(`${this.place()} has more entries`, 'MAX_LIST_LENGTH', most);
    }
    this.addBytes(OBJECT_BYTES);
    members.forEach((member, index) => this.addMember(keys?.[index] ?? index, member));
  }

  private addText(text: string): void {
    const { maxTextLength } = this.limits;
    if (text.length > maxTextLength) throw this.tooLong(text);
    this.addBytes(text.length);
  }

  private tooLong(text: string): GatewayError {
    const { maxTextLength } = this.limits;
    const what = `${this.place()} has more characters`;
    const { code, message } = limitExceeded(what, 'MAX_TEXT_LENGTH', maxTextLength);
    // Only a whole secret would be found and blanked later.
    const isSecret = this.path.some((key) => SECRET_NAME.test(String(key)));
    const start = isSecret ? '' : ` It starts with ${JSON.stringify(text.slice(0, 12))}.`;
    return new GatewayError(code, message + start);
  }

  private addBytes(bytes: number): void {
    const most = ARGUMENT_BYTES_FOR_A_BODY_BYTE * this.limits.maxBodyBytes;
    this.bytes += bytes;
    if (this.bytes <= most) return;
    throw new GatewayError(
      'LIMIT_EXCEEDED',
      `With each variable and fragment written out where it is used, the arguments come to more than ${most} bytes (${ARGUMENT_BYTES_FOR_A_BODY_BYTE} times MAX_BODY_BYTES); split the operation.`,
    );
  }

  private place(): string {
    const [owner = '', ...keys] = this.path;
    const path = keys.map((key) => (typeof key === 'number' ? `[${key}]` : `.${shorten(key)}`));
    return `"${path.join('').slice(1)}" of "${owner}"`;
  }
}

function checkAlias(alias: string): void {
  if (alias.length <= MAX_ALIAS_LENGTH) return;
  throw new GatewayError(
    'LIMIT_EXCEEDED',
    `The alias "${shorten(alias)}" has more than ${MAX_ALIAS_LENGTH} characters.`,
  );
}

function shorten(name: string): string {
  return name.length > 60 ? `${name.slice(0, 60)}…` : name;
}
