/** How many bytes at the start of a file the tests look at. */
export const signatureBytes = 256;

const saveAsJson = 'model.save_model("model.json")';
const saveCatBoost = 'model.save_model("model.json", format="json")';

function startsLike(pattern: RegExp): (bytes: Uint8Array) => boolean {
  return (bytes) =>
    pattern.test(String.fromCharCode(...bytes.subarray(0, signatureBytes)).replace(/^\xef\xbb\xbf/, ''));
}

export const isUbjson = startsLike(/^\{[LlIiU][^"]{1,8}(?:learner|Config|Model|version)/);
const isXgboostJson = startsLike(/^\s*\{\s*"(?:learner|Config|Model)"\s*:\s*\{/);
export const isXgboost = (bytes: Uint8Array): boolean => isXgboostJson(bytes) || isUbjson(bytes);
export const isLightgbm = startsLike(/^tree\r?\nversion=/);
export const isCatboost = startsLike(/^\s*\{\s*"(?:ctr_data|features_info|model_info|oblivious_trees)"\s*:/);
const isBoostlab = startsLike(/^\s*\{\s*"format"\s*:\s*"boostlab-model"/);

/** Files that hold a model in a form that is not read, each with the way to a form that is. */
const unreadable: [(bytes: Uint8Array) => boolean, string][] = [
  [
    // biome-ignore lint/suspicious/noControlCharactersInRegex: a pickle starts with its protocol number
    startsLike(/^(?:\x80[\x02-\x05]|c(?:copy_reg|xgboost|lightgbm|catboost)[\w.]*\n)/),
    `This is a Python pickle, which is never opened here because it can run any code. Load it in Python and save the model: ${saveAsJson} for XGBoost, model.booster_.save_model("model.txt") for LightGBM, or ${saveCatBoost} for CatBoost.`,
  ],
  [startsLike(/^CBM1/), `This is CatBoost's binary format. Save the model as JSON: ${saveCatBoost}.`],
  [
    startsLike(/^binf|^[\s\S]{137}\0{7}(?:reg|binary|multi|count|rank):[a-z]/),
    `This is XGBoost's old binary format. Load it in XGBoost and save it as JSON: ${saveAsJson}.`,
  ],
  [
    startsLike(/^\s*(?:\[\s*\{\s*"nodeid"|booster\[0\]:)/),
    `This is XGBoost's dump of its trees, which lacks the objective and the base score. Use ${saveAsJson}.`,
  ],
  [
    startsLike(/^\s*\{\s*"name"\s*:\s*"tree"/),
    'This is the JSON of LightGBM\'s dump_model. Save its text format: booster.save_model("model.txt").',
  ],
];

export function adviceForUnreadable(bytes: Uint8Array): string | undefined {
  return unreadable.find(([matches]) => matches(bytes))?.[1];
}

export function looksLikeModel(bytes: Uint8Array): boolean {
  return (
    [isXgboost, isLightgbm, isCatboost, isBoostlab].some((matches) => matches(bytes)) ||
    adviceForUnreadable(bytes) !== undefined
  );
}
