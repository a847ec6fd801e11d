import { expect, test } from 'vitest';
import { noticeCodes, refusalCodes } from './codes';

// Programs branch on these. Add a new code here too, and never remove or rename one.
const releasedRefusals = `
  appNotBuilt badFormula badGroupColumn badHeaderRow badLesson badLine badOption badRule badSearch badSetting
  badTimeColumn badValue badWeights cannotExport columnTypeDiffers emptyFile featureAllBlank featureRepeated
  featuresAbsent fileAccess fileChanged fileDamaged invalidLevel levelsUnnamed lineTooLong lossUnsuited modelDamaged
  modelTooLarge modelTooNew multiclassUnsupported noBlankTargets noFeatures noModel noRanges noRows noTable notAModel
  noTrainingRecord noTrainingRows noTrialScored notTrainingRows oneClass outputIsInput packedTooLarge partsDiffer
  portUnavailable raggedRows rowsDiffer severalModels targetEmpty targetIsFeature targetNotNumeric
  targetUnsuitedToLoss tooFewRows tooLarge tooLargeToScore tooManyClasses tooManyColumns tooManyLevels unknownClass
  unknownColumn unknownCommand unknownNode unknownSetting unknownSheet unsupportedFile unsupportedModel
  unsupportedPipeline workerFailed zeroWeights`;

const releasedNotices = `
  accountingNegatives arffWeightsIgnored blankLevelKept blankRows blanksImputed boundsAsNumbers classNotInTraining
  codesKept columnSetAside columnsRenamed constantTarget countsHeldOutWhole dateOrder dateOrderGuessed dateOrderMixed
  decimalComma decimalMarkGuessed decimalMarksMixed digitsLost diverged drift durations durationUnitGuessed
  earlyStoppingIdle encodingGuessed exportDiffers fewHeldOutRows fewRounds flagsDropped formulaBlanks formulaMeaning
  formulaRecomputed formulasEscaped formulasNotCalculated formulaTextUnseen headerRowsJoined headerTooShort
  importDiffers imported indexBaseDiffers infiniteAsBlank invalidBytes labelsMerged labelsTrimmed legacy levelsPooled
  logTargetUndone lossSuggested matchedByPosition membersAveraged mergedCellsFilled missingMarkers naKept namesAbsent
  namesFromData namesTrimmed nearCopies nearPerfect newBlanks noHeader noHeldOutRows normalizerMixesFeatures
  notBetterThanBaseline notesLeftOut nothingLearned numbersAsDates outputColumnRenamed outsideFilter overfitting
  partsJoined partUnreadable percentsAsStored periodsAsDates predictingTrainingData queryIdsIgnored quoteSpansRows
  raggedRows rangeCoverage readAsLabels readWithoutHeader repeatedHeader repeatedId roundLimit rowNames rowsDropped
  rowsFiltered rowsNotScored sampled samplingTurnedOff sentinelValue settingIdle sheetChosen slightlyOptimistic
  sparkInexact strayQuote stringsAsNumbers targetLeak targetRowsLeftOut testIsTrainingData testOverlapsTraining
  thousandsSeparators timeSplitSuggested timesToUtc titlesLeftOut totalsKept totalsLeftOut trailingFields
  tuningLeftOut twoDigitYears undeclaredLevels unitDiffers unitDropped unitsMixed unknownSettingValue unnamedColumns
  unreadableCells unseenLevels weightColumnAbsent wildTarget yearPositionGuessed yesNoAsNumbers zeroBasedIndices`;

test.each([
  ['refusal', refusalCodes, releasedRefusals],
  ['notice', noticeCodes, releasedNotices],
])('the %s codes are the released ones', (_, codes, released) => {
  expect(codes.toSorted()).toEqual(released.trim().split(/\s+/).sort());
});
