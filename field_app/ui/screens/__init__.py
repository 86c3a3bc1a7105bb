"""Every screen, by the name under which a place in the app is saved."""

from field_app.ui.screens import (
    boat,
    choosers,
    files,
    finish,
    fish,
    forms,
    measure,
    moving,
    notes,
    programme,
    settings,
    sync,
    tally,
)

SCREENS = {
    screen.__name__: screen
    for screen in (
        programme.Programme,
        programme.Visit,
        tally.Tally,
        boat.Boat,
        forms.CatchForm,
        measure.Board,
        choosers.ChooseSpecies,
        forms.BoatForm,
        forms.ExpectedForm,
        forms.LandedForm,
        forms.SampleWeightForm,
        fish.ExactLength,
        fish.FishForm,
        fish.FishList,
        finish.Finish,
        choosers.ChooseGear,
        choosers.ChooseCentre,
        programme.OtherVisit,
        notes.CraftNote,
        notes.DayNote,
        notes.MissedNote,
        notes.OverrideNote,
        notes.VisitNote,
        notes.BoatNameNote,
        notes.TypedNameNote,
        notes.WithdrawNote,
        moving.MoveDay,
        settings.Preferences,
        files.ChooseFile,
        sync.Sync,
        sync.Enrol,
    )
}
