"""What every algorithm stands on: the run, parameters, translation and version differences."""
