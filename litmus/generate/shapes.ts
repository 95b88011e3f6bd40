/**
 * Classic shapes, as each thread's accesses: `R` reads, `W` writes and `U` does both, in small letters
 * when the access is plain. `A` adds and drops the result, `S` spins until it reads other than 0, `L` takes a
 * lock and `F` frees it. The second letter is the location. A leading number repeats the thread.
 */
export const SHAPES: readonly (readonly string[])[] = [
  // Message passing, store buffering, 2+2W, R and S
  ['Wx Wy', 'Ry Rx'],
  ['wx Wy', 'Ry rx'],
  ['Wx Ry', 'Wy Rx'],
  ['Wx Wy', 'Wy Wx'],
  ['Wx Wy', 'Wy Rx'],
  ['Wx Wy', 'Ry Wx'],
  ['wx Wy', 'Ry wx'],
  // Load buffering
  ['Rx Wy', 'Ry Wx'],
  ['Rx Wy', 'Ry Wx', 'Wx'],
  ['Rx Wy', 'Ry Wz', 'Rz Wx'],
  ['Rx Wz Rz Wy', 'Ry Wx'],
  ['Rx wz rz Wy', 'Ry Wx'],
  ['Rx Wy', 'Uy', 'Ry Wx'],
  ['Rx Uz Wy', 'Ry Wx', 'Wz'],
  ['Rx Ry Wz', 'Rz Wx Wy'],
  ['Ux Uy', 'Uy Ux'],
  ['rx Wy', 'Ry wx'],
  // Chains through a third thread: WRC, ISA2, RWC, IRIW, Z6 and three-way store buffering
  ['Wx', 'Rx Wy', 'Ry Rx'],
  ['Wx Wy', 'Ry Wz', 'Rz Rx'],
  ['wx Wy', 'Ry Wz', 'Rz rx'],
  ['Wx', 'Rx Ry', 'Wy Rx'],
  ['Wx', 'Wy', 'Rx Ry', 'Ry Rx'],
  ['Wx Wy', 'Uy Ry', 'Wy Rx'],
  ['Wx Wy', 'Ry Rz', 'Wz Rx'],
  ['Wx Ry', 'Wy Rz', 'Wz Rx'],
  // Release sequences, continued and broken
  ['Wx Wy Wy', 'Ry Rx'],
  ['Wx Wy', 'Uy', 'Ry Rx'],
  ['wx Wy', 'Uy', 'Ry rx'],
  ['Wx Wy Wy', 'Wy', 'Ry Rx'],
  ['Wx Wy Wy', 'Uy', 'Ry Rx'],
  ['Wx Wy', 'Uy Wy', 'Ry Rx'],
  // Coherence and counters
  ['Wx', 'Wx', 'Rx Rx'],
  ['Ux Ux', 'Ux Rx'],
  ['Wx Wx', 'Wx Wx', 'Rx'],
  ['Wx Wx Wy', 'Wx Ry Rx'],
  ['Wx Wy', 'Wx Wy', 'Wy Wx'],
  ['Wx Wx', 'Ux', 'Wx Rx'],
  // Updates that may commute
  ['Ax Ax', 'Ax', 'Ax'],
  ['Ax Ay', 'Ay Ax'],
  ['Ax Rx', 'Ax Rx'],
  ['Wx Ay', 'Ay', 'Ry Rx'],
  ['wx Ay', 'Ay rx'],
  ['Ax Wy', 'Ax', 'Ry Rx'],
  ['Rx Ay', 'Ry Ax'],
  // Identical threads
  ['3 Ux'],
  ['3 Ax', 'Rx'],
  ['2 Wx Rx', 'Wx'],
  ['2 Rx Wx'],
  ['2 Rx Wy', 'Ry Wx'],
  ['2 Ux Wy', 'Ry Rx'],
  ['Wx Wy', '2 Ry Rx'],
  ['2 Wx Ry', 'Wy Rx'],
  ['wx Wy', '2 Uy rx'],
  ['2 Rx Ry Wz', 'Wx Wy'],
  ['2 Rx Ux', 'Wx'],
  ['2 Sx Uy', 'Wy Wx'],
  ['3 Rx Wx'],
  // Spins and locks
  ['wx Wy', 'Sy rx'],
  ['Wx Wy', 'Ay', 'Sy Rx'],
  ['Wx Sy', 'Sx Wy'],
  ['Sx Wy', 'Ry Wx'],
  ['Wx Fx', 'Sx Ry', 'Wy'],
  ['2 Ly wx Fy'],
  ['Ly Wx Fy', 'Ly Rx Fy'],
];
