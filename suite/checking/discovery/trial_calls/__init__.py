"""Plans calls in languages in which only a trial call shows what a function takes and gives."""
