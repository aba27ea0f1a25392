// Runs a function's syntax on symbols in place of numbers. Every call is inlined, and what comes out is a graph of terms.

import type * as Syntax from '@babel/types';
import { declarerOf } from './declarers.ts';
import { BINARY, CHOICE, MATH, raised, UNARY } from './operations.ts';
import type { Source } from './sources.ts';
import { constant, type Input, type Operation, step, type Term, type Type } from './terms.ts';

/** An argument of the formula, or a part of one. Its use shows whether it is a number or has fields. */
export class Argument {
  readonly kind = 'argument';
  readonly asNumber: Input;
  readonly fields = new Map<string, Argument>();

  constructor(path: readonly string[]) {
    this.asNumber = { kind: 'input', type: 'number', path };
  }

  field(name: string): Argument {
    const field = this.fields.get(name) ?? new Argument([...this.asNumber.path, name]);
    this.fields.set(name, field);
    return field;
  }
}

interface Closure {
  readonly kind: 'function';
  readonly node: Syntax.ArrowFunctionExpression | Syntax.FunctionDeclaration;
  readonly scope: Scope;
}

export type Value = Term | Argument | Closure | { readonly kind: 'record'; readonly fields: Map<string, Value> };

const DEEPEST_CALL = 50;

export class Scope {
  constructor(
    private readonly source: Source,
    private readonly names = new Map<string, Value>(),
    private readonly depth = 0,
  ) {}

  evaluate(node: Syntax.Node): Value {
    switch (node.type) {
      case 'NumericLiteral':
        return constant(node.value);
      case 'Identifier':
        return this.lookUp(node);
      case 'TSAsExpression':
      case 'TSSatisfiesExpression':
        return this.evaluate(node.expression);
      case 'UnaryExpression':
        return this.operate(node, UNARY.get(node.operator), [node.argument]);
      case 'BinaryExpression':
      case 'LogicalExpression':
        if (node.operator === '**') return raised(this.term(node.left), this.term(node.right));
        return this.operate(node, BINARY.get(node.operator), [node.left, node.right]);
      case 'ConditionalExpression':
        return this.operate(node, CHOICE, [node.test, node.consequent, node.alternate]);
      case 'MemberExpression':
        return this.member(node);
      case 'CallExpression':
        return this.call(node);
      case 'ObjectExpression':
        return { kind: 'record', fields: new Map(node.properties.map((property) => this.property(property))) };
      case 'ArrayExpression':
        return {
          kind: 'record',
          fields: new Map(node.elements.map((item, i) => [`${i}`, this.evaluate(item ?? node)])),
        };
      case 'ArrowFunctionExpression':
      case 'FunctionDeclaration':
        return { kind: 'function', node, scope: this };
      default:
        return this.unsupported(node);
    }
  }

  apply(callee: Value, values: readonly Value[], at: Syntax.Node): Value {
    if (callee.kind !== 'function') this.source.refuse(at, `${this.source.quote(at)} calls what is no function`);
    const { node, scope } = callee;
    if (this.depth > DEEPEST_CALL) this.source.refuse(at, "a formula can't call itself");
    if (values.length !== node.params.length) this.refuseCount(at, node.params.length);
    const inner: Scope = new Scope(scope.source, new Map(scope.names), this.depth + 1);
    for (const [i, parameter] of node.params.entries()) inner.bind(parameter, values[i]);
    if (node.body.type !== 'BlockStatement') return inner.evaluate(node.body);
    for (const statement of node.body.body) {
      if (statement.type === 'ReturnStatement' && statement.argument) return inner.evaluate(statement.argument);
      if (statement.type !== 'VariableDeclaration' || statement.kind !== 'const') {
        inner.source.refuse(statement, 'a formula has only `const` and `return` statements; choose with `?:`');
      }
      for (const { id, init } of statement.declarations) inner.bind(id, inner.evaluate(init ?? id));
    }
    return inner.source.refuse(node, 'a formula must return a value');
  }

  private unsupported(node: Syntax.Node): never {
    return this.source.refuse(node, `a formula can't use ${this.source.quote(node)}`);
  }

  private refuseCount(call: Syntax.Node, count: number): never {
    return this.source.refuse(call, `${this.source.quote(call)} needs ${count} argument${count === 1 ? '' : 's'}`);
  }

  private term(node: Syntax.Node, type: Type = 'number'): Term {
    const value = this.evaluate(node);
    const term = value.kind === 'argument' ? value.asNumber : value;
    if (term.kind !== 'record' && term.kind !== 'function' && term.type === type) return term;
    return this.source.refuse(
      node,
      `${this.source.quote(node)} must be ${type === 'number' ? 'a number' : 'a comparison'}`,
    );
  }

  private operate(node: Syntax.Node, operation: Operation | undefined, operands: readonly Syntax.Node[]): Term {
    if (!operation) this.unsupported(node);
    if (operands.length !== operation.takes.length) this.refuseCount(node, operation.takes.length);
    return step(operation, ...operands.map((operand, i) => this.term(operand, operation.takes[i])));
  }

  private lookUp(node: Syntax.Identifier): Value {
    const local = this.names.get(node.name);
    if (local) return local;
    if (node.name === 'Infinity') return constant(Infinity);
    const definition = this.source.find(node.name);
    if (!definition) this.source.refuse(node, `\`${node.name}\` is not an argument, a constant or a function`);
    return new Scope(definition.source).evaluate(definition.node);
  }

  private keyOf(key: Syntax.Node, computed: boolean): string {
    if (!computed && key.type === 'Identifier') return key.name;
    const index = this.term(key);
    return index.kind === 'constant' ? `${index.value}` : this.source.refuse(key, 'an index must be a constant');
  }

  private field(value: Value, name: string, at: Syntax.Node): Value {
    if (value.kind === 'argument') return value.field(name);
    return (
      (value.kind === 'record' && value.fields.get(name)) || this.source.refuse(at, `there is no field \`${name}\``)
    );
  }

  private mathName(node: Syntax.Node): string | undefined {
    if (node.type !== 'MemberExpression' || node.object.type !== 'Identifier') return undefined;
    return node.object.name === 'Math' ? this.keyOf(node.property, node.computed) : undefined;
  }

  private member(node: Syntax.MemberExpression): Value {
    const name = this.mathName(node);
    if (!name) return this.field(this.evaluate(node.object), this.keyOf(node.property, node.computed), node);
    const value = Math[name as keyof Math];
    return typeof value === 'number' ? constant(value) : this.unsupported(node);
  }

  private property(node: Syntax.Node): [string, Value] {
    if (node.type !== 'ObjectProperty') this.unsupported(node);
    return [this.keyOf(node.key, node.computed), this.evaluate(node.value)];
  }

  private call(node: Syntax.CallExpression): Value {
    const operands = node.arguments;
    if (declarerOf(this.source, node)) return this.evaluate(operands[0]);
    const name = this.mathName(node.callee);
    const operation = name && MATH.get(name);
    if (operation && (name === 'min' || name === 'max') && operands.length > 2) {
      return operands.map((operand) => this.term(operand)).reduce((a, b) => step(operation, a, b));
    }
    if (operation) return this.operate(node, operation, operands);
    const values = operands.map((operand) => this.evaluate(operand));
    return this.apply(this.evaluate(node.callee), values, node);
  }

  private bind(pattern: Syntax.Node, value: Value): void {
    if (pattern.type === 'Identifier') {
      this.names.set(pattern.name, value);
    } else if (pattern.type === 'ArrayPattern') {
      for (const [i, item] of pattern.elements.entries()) if (item) this.bind(item, this.field(value, `${i}`, item));
    } else if (pattern.type === 'ObjectPattern') {
      for (const part of pattern.properties) {
        if (part.type !== 'ObjectProperty') this.unsupported(part);
        this.bind(part.value, this.field(value, this.keyOf(part.key, part.computed), part));
      }
    } else {
      this.unsupported(pattern);
    }
  }
}
