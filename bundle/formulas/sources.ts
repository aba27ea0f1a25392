// Parsed source files, and what their top-level names stand for.

import { readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { parse } from '@babel/parser';
import type { Expression, FunctionDeclaration, Node, Program } from '@babel/types';
import { ROOT } from '../project.ts';

export interface Definition {
  readonly source: Source;
  readonly name: string;
  readonly node: Expression | FunctionDeclaration;
}

/** A file's newest text, parsed. A watching test runner may ask again after an edit. */
const parsed = new Map<string, Source>();

export class Source {
  readonly program: Program;
  /** The constants and functions. */
  readonly definitions = new Map<string, Definition>();
  private readonly imports = new Map<string, { path: string; name: string }>();

  static at(path: string): Source {
    const text = readFileSync(path, 'utf8');
    const known = parsed.get(path);
    const source = known?.text === text ? known : new Source(path, text);
    parsed.set(path, source);
    return source;
  }

  private constructor(
    readonly path: string,
    private readonly text: string,
  ) {
    try {
      this.program = parse(text, { sourceType: 'module', plugins: ['typescript'] }).program;
    } catch (error) {
      const { loc, message } = error as SyntaxError & { loc: { line: number } };
      throw this.errorAt(loc.line, message);
    }
    for (const statement of this.program.body) {
      this.note((statement.type === 'ExportNamedDeclaration' && statement.declaration) || statement);
    }
  }

  /** Follows imports. */
  find(name: string): Definition | undefined {
    const imported = this.imports.get(name);
    return imported ? Source.at(imported.path).find(imported.name) : this.definitions.get(name);
  }

  refuse(node: Node, reason: string): never {
    throw this.errorAt(node.loc?.start.line, reason);
  }

  quote(node: Node): string {
    return `\`${this.text.slice(node.start ?? 0, node.end ?? 0).split('\n')[0]}\``;
  }

  private errorAt(line: number | undefined, reason: string): Error {
    return new Error(`${relative(ROOT, this.path)}:${line}: ${reason}`);
  }

  private note(node: Node): void {
    const define = (name: string, value: Definition['node']) =>
      this.definitions.set(name, { source: this, name, node: value });
    if (node.type === 'FunctionDeclaration' && node.id) define(node.id.name, node);
    if (node.type === 'VariableDeclaration' && node.kind === 'const') {
      for (const { id, init } of node.declarations) if (id.type === 'Identifier' && init) define(id.name, init);
    }
    if (node.type !== 'ImportDeclaration' || !node.source.value.endsWith('.ts')) return;
    const path = resolve(dirname(this.path), node.source.value);
    for (const specifier of node.specifiers) {
      if (specifier.type !== 'ImportSpecifier' || specifier.imported.type !== 'Identifier') continue;
      this.imports.set(specifier.local.name, { path, name: specifier.imported.name });
    }
  }
}
