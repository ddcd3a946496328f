-- Release 0.2.0 would misread the tables of scenarios that are stored from here on. It refuses a database with this migration.

COMMENT ON COLUMN morozov_data.scenarios.numerics_version IS 'That of its formulation, plus that of the readers if it reads a table.';
COMMENT ON COLUMN morozov_data.studies.numerics_version IS 'That of the program that submitted it, or that last checked its results.';
