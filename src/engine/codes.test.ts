import { expect, test } from 'vitest';
import { noticeCodes, refusalCodes } from './codes';

// Programs branch on these. Add a new code here too, and never remove or rename one.
const releasedRefusals = `
  levelsUnnamed
  badGroupColumn badRule
  partsDiffer
  badLesson modelTooLarge tooLargeToScore
  appNotBuilt badHeaderRow badLine badOption badSearch badSetting badTimeColumn badValue badWeights cannotExport
  columnTypeDiffers emptyFile featureAllBlank featureRepeated featuresAbsent fileAccess fileChanged fileDamaged
  invalidLevel lineTooLong lossUnsuited modelDamaged modelTooNew multiclassUnsupported noBlankTargets noFeatures
  noModel noRows noTable noTrainingRecord noTrainingRows noTrialScored notAModel notTrainingRows oneClass
  outputIsInput packedTooLarge portUnavailable raggedRows rowsDiffer severalModels targetEmpty targetIsFeature
  targetNotNumeric targetUnsuitedToLoss tooFewRows tooLarge tooManyClasses tooManyColumns tooManyLevels unknownClass
  unknownColumn unknownCommand unknownNode unknownSetting unknownSheet unsupportedFile unsupportedModel
  unsupportedPipeline workerFailed zeroWeights`;

const releasedNotices = `
  accountingNegatives arffWeightsIgnored blankLevelKept blankRows blanksImputed boundsAsNumbers classNotInTraining
  codesKept columnSetAside columnsRenamed constantTarget countsHeldOutWhole dateOrder dateOrderGuessed dateOrderMixed
  decimalComma decimalMarkGuessed decimalMarksMixed digitsLost diverged drift durations durationUnitGuessed
  earlyStoppingIdle encodingGuessed exportDiffers fewHeldOutRows fewRounds flagsDropped formulasEscaped
  formulasNotCalculated headerRowsJoined headerTooShort importDiffers imported indexBaseDiffers infiniteAsBlank
  invalidBytes labelsMerged labelsTrimmed legacy levelsPooled logTargetUndone lossSuggested matchedByPosition
  mergedCellsFilled missingMarkers naKept namesAbsent namesFromData namesTrimmed nearCopies nearPerfect newBlanks
  noHeader noHeldOutRows normalizerMixesFeatures notBetterThanBaseline notesLeftOut nothingLearned numbersAsDates
  outputColumnRenamed overfitting partsJoined partUnreadable percentsAsStored periodsAsDates predictingTrainingData
  queryIdsIgnored quoteSpansRows raggedRows readAsLabels readWithoutHeader repeatedHeader repeatedId roundLimit
  rowNames rowsDropped rowsNotScored sampled samplingTurnedOff sentinelValue settingIdle sheetChosen
  slightlyOptimistic sparkInexact strayQuote stringsAsNumbers targetLeak targetRowsLeftOut testIsTrainingData
  testOverlapsTraining thousandsSeparators timeSplitSuggested timesToUtc titlesLeftOut totalsKept totalsLeftOut
  trailingFields tuningLeftOut twoDigitYears undeclaredLevels unitDiffers unitDropped unitsMixed unknownSettingValue
  unnamedColumns unreadableCells unseenLevels weightColumnAbsent wildTarget yearPositionGuessed yesNoAsNumbers
  zeroBasedIndices`;

test.each([
  ['refusal', refusalCodes, releasedRefusals],
  ['notice', noticeCodes, releasedNotices],
])('the %s codes are the released ones', (_, codes, released) => {
  expect(codes.toSorted()).toEqual(released.trim().split(/\s+/).sort());
});
