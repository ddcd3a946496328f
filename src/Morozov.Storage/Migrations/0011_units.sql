-- The units of a study's results, as its file and its readings state them. An earlier study has none until its file is run again.
ALTER TABLE morozov_data.studies ADD units jsonb;
