function swap(array: Float64Array, first: number, second: number): void {
  const held = array[first];
  array[first] = array[second];
  array[second] = held;
}

/**
 * The value with half the weight on either side; where a whole interval qualifies, its middle. 0 without any weight.
 * A quickselect, which reorders both arrays.
 */
export function weightedMedian(values: Float64Array, weights: Float64Array): number {
  let half = 0;
  for (let index = 0; index < weights.length; index++) half += weights[index] / 2;
  let answer = 0;
  let weightBelow = 0;
  for (let begin = 0, end = half > 0 ? values.length : 0; begin < end; ) {
    // Rows in [begin, less) lie under the pivot and rows in [more, end) over it.
    const pivot = values[begin + ((Math.imul(end, 0x9e3779b1) >>> 1) % (end - begin))];
    let less = begin;
    let more = end;
    let under = weightBelow;
    let equal = 0;
    for (let next = begin; next < more; ) {
      if (values[next] > pivot) {
        swap(values, next, --more);
        swap(weights, next, more);
      } else if (values[next] < pivot) {
        under += weights[next];
        swap(values, next, less);
        swap(weights, next++, less++);
      } else {
        equal += weights[next++];
      }
    }
    answer = pivot;
    if (under >= half) {
      end = less;
    } else if (under + equal < half) {
      weightBelow = under + equal;
      begin = more;
    } else {
      return under + equal > half ? pivot : pivot / 2 + smallestFrom(values, weights, more, pivot) / 2;
    }
  }
  return answer;
}

function smallestFrom(values: Float64Array, weights: Float64Array, begin: number, fallback: number): number {
  let smallest = Number.POSITIVE_INFINITY;
  for (let index = begin; index < values.length; index++) {
    if (weights[index] > 0 && values[index] < smallest) smallest = values[index];
  }
  return Number.isFinite(smallest) ? smallest : fallback;
}
