/** Takes a piece of code through each combination of the choices that it makes, one combination for each turn. */
export class Odometer {
  private readonly digits: { value: number; readonly count: number }[] = [];
  private at = 0;

  pick<Option>(options: readonly Option[]): Option {
    if (options.length === 1) return options[0];
    if (this.at === this.digits.length) this.digits.push({ value: 0, count: options.length });
    return options[this.digits[this.at++].value];
  }

  /** Says whether there is another combination. */
  turn(): boolean {
    this.at = 0;
    for (let last; (last = this.digits.at(-1)); this.digits.pop()) if (++last.value < last.count) return true;
    return false;
  }
}
