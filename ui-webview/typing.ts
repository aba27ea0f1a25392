/** In a text field, the space bar and undo are the field's own. */
export function inTextField({ target }: Event): boolean {
  return (target as HTMLInputElement).type === 'text';
}
