const ROUNDS = 5;
const MILLISECONDS = 25;

/**
 * @typedef {object} Contestant
 * @property {string} name
 * @property {() => (queries: Float64Array, out: Uint32Array) => unknown} build
 */

/** @param {number[]} values */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Milliseconds for each call, over long enough for a browser's coarse clock. @param {() => unknown} call */
function time(call) {
  const start = performance.now();
  let calls = 0;
  do (call(), calls++);
  while (performance.now() - start < MILLISECONDS);
  return (performance.now() - start) / calls;
}

/**
 * Times contestants in turn, round after round. A slow one gets only the first of the queries.
 * @param {Contestant[]} contestants @param {Float64Array} queries
 */
export function race(contestants, queries) {
  const runs = contestants.map(({ name, build }) => {
    // The first build warms the compiler.
    const ask = build();
    const buildMilliseconds = time(build);
    const answers = new Uint32Array(queries.length / 2);
    let count = 256;
    const call = () => ask(queries.subarray(0, 2 * count), answers.subarray(0, count));
    for (; count < answers.length; count *= 2) {
      const start = performance.now();
      call();
      if (performance.now() - start > MILLISECONDS) break;
    }
    time(call);
    return { name, buildMilliseconds, call, count, answers, times: /** @type {number[]} */ ([]) };
  });
  for (let round = 0; round < ROUNDS; round++) {
    for (const { times, call, count } of runs) times.push((1e6 * time(call)) / count);
  }
  return runs.map(({ name, buildMilliseconds, count, answers, times }) => {
    const middle = median(times);
    const compared = Math.min(count, runs[0].count);
    const differing = answers
      .subarray(0, compared)
      .filter((answer, i) => answer !== runs[0].answers[i]);
    return {
      name,
      buildMilliseconds,
      nanoseconds: middle,
      spread: (Math.max(...times) - Math.min(...times)) / 2 / middle,
      disagreement: differing.length / compared,
    };
  });
}
