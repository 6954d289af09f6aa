"""What every algorithm stands on: the base class, the run, parameters, translation and version differences."""
