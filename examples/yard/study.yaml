name: Example yard
