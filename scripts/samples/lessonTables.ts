import { normal, seededRandom } from '../../src/engine/random';

type Rows = (string | number)[][];

/** Five visits of each patient. The pressure belongs to the patient, and has nothing to do with the features. */
export function visits(): Rows {
  const random = seededRandom(5);
  const rows: Rows = [['patient', 'age', 'height', 'weight', 'pressure']];
  for (let patient = 1; patient <= 30; patient++) {
    const [age, height] = [Math.round(25 + 50 * random()), Math.round(170 + 9 * normal(random))];
    const [weight, pressure] = [78 + 12 * normal(random), 128 + 14 * normal(random)];
    for (let visit = 0; visit < 5; visit++)
      rows.push([
        `P${patient}`,
        age,
        height,
        Math.round(weight + normal(random)),
        Math.round(pressure + 3 * normal(random)),
      ]);
  }
  return rows;
}

/** A straight rise, with a little noise. */
export function sales(): Rows {
  const random = seededRandom(6);
  const months = Array.from({ length: 24 }, (_, index) => index + 1);
  return [['month', 'sales'], ...months.map((month) => [month, Math.round(40 + 4 * month + 3 * normal(random))])];
}
