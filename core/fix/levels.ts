/** The values that a setting can have. Each is a set of bits, and one is at least as strong as any subset of it. */
export type Aspect = 'order' | 'scope' | 'fence flags' | 'allocation flags' | 'access flag';

export interface Level {
  readonly bits: number;
  readonly name: string;
  /** A rough price at run time. */
  readonly weight: number;
}

function levels(...rows: [string, number, number][]): readonly Level[] {
  return rows.map(([name, bits, weight]) => ({ name, bits, weight }));
}

/** Each list is in order of weight, and ends with its strongest level. */
export const LEVELS: Readonly<Record<Aspect, readonly Level[]>> = {
  order: levels(
    ['relaxed', 0, 0],
    ['acquire', 1, 2],
    ['release', 2, 2],
    ['acq_rel', 3, 3],
    ['seq_cst', 7, 5],
  ),
  scope: levels(['work_item', 0, 0], ['work_group', 1, 1], ['device', 3, 2], ['all_svm_devices', 7, 4]),
  'fence flags': levels(['none', 0, 0], ['local', 1, 1], ['global', 2, 2], ['local and global', 3, 3]),
  'allocation flags': levels(
    ['coarse-grained', 0, 0],
    ['fine-grained', 1, 4],
    ['fine-grained with atomics', 3, 6],
  ),
  'access flag': levels(['restricted', 0, 0], ['read and write', 1, 2]),
};

/** What an order is the order of. `any` is one that reaches its call by a way that we do not follow. */
export type Role = 'load' | 'store' | 'update' | 'fence' | 'any';

const ILLEGAL: Readonly<Record<Role, readonly string[]>> = {
  load: ['release', 'acq_rel'],
  store: ['acquire', 'acq_rel'],
  update: [],
  fence: [],
  any: ['acq_rel'],
};

export function ordersFor(role: Role): Level[] {
  return LEVELS.order.filter(({ name }) => !ILLEGAL[role].includes(name));
}

export function levelNamed(aspect: Aspect, name: string): Level | undefined {
  const usual = name === 'consume' ? 'acquire' : name === 'all_devices' ? 'all_svm_devices' : name;
  return LEVELS[aspect].find((level) => level.name === usual);
}

export function isWithin(weaker: Level, stronger: Level): boolean {
  return (weaker.bits & ~stronger.bits) === 0;
}
