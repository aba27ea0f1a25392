import { getSystemErrorMap } from 'node:util';
import type { Table } from './listings.ts';

/** One line on standard error, which leaves standard output to results. */
export function tell(message: string): void {
  console.error(`upstage: ${message.trim().replace(/\s*[\r\n]\s*/g, ' ')}`);
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2));
}

/** The first column always stands to the left. */
export function printTable(rows: Table, align: 'left' | 'right' = 'left'): void {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  for (const row of rows) {
    const cells = row.map((cell, i) =>
      i > 0 && align === 'right' ? cell.padStart(widths[i]) : cell.padEnd(widths[i]),
    );
    console.log(cells.join('  ').trimEnd());
  }
}

/** An error's message; for a system error, only the words that matter, as in "no space left on device". */
export function causeOf(error: unknown): string {
  const { errno, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

/** Runs `action`, and puts `subject` in front of the cause of any error. */
export function about<Result>(subject: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw new Error(`${subject}: ${causeOf(error)}`);
  }
}

export function aboutAsync<Result>(subject: string, action: () => Promise<Result>): Promise<Result> {
  return action().catch((error) => {
    throw new Error(`${subject}: ${causeOf(error)}`);
  });
}
