-- Studies that choose their own scenarios and replicates, step by step. No table is rewritten.

-- The total counts the realisations that were asked for, plus those that are ahead: expected of later steps. That is at least 1 until
-- the last step, so no writer completes the study before it. A step is due when done = total - ahead.
ALTER TABLE morozov_data.studies ALTER total DROP EXPRESSION;
ALTER TABLE morozov_data.studies
    ADD goal jsonb, ADD steps integer NOT NULL DEFAULT 0, ADD ahead bigint NOT NULL DEFAULT 0, ADD shortfall text;

-- Null for as many as the study has.
ALTER TABLE morozov_data.study_scenarios ADD replicates integer;

-- The point is in the unit cube. The state and the mean are as of the last step.
CREATE TABLE morozov_data.trials (
    study_id bigint NOT NULL REFERENCES morozov_data.studies ON DELETE CASCADE,
    search integer NOT NULL,
    number integer NOT NULL,
    batch integer NOT NULL,
    point double precision[] NOT NULL,
    scenario_id bigint NOT NULL,
    replicates integer NOT NULL,
    state text NOT NULL,
    mean double precision,
    half_width double precision,
    PRIMARY KEY (study_id, search, number)
);

-- Every view of a study's realisations now ends at the replicates of each scenario, and is otherwise as it was.
DO $$
DECLARE
    own constant text := 'coalesce(member.replicates, study.replicates)';
    name text;
BEGIN
    FOREACH name IN ARRAY '{results, curves, scenario_summaries, probes, budget, unknowns, correlations}'::text[] LOOP
        EXECUTE format('CREATE OR REPLACE VIEW public.%I AS %s', name, replace(
            replace(pg_get_viewdef(format('public.%I', name)::regclass), 'study.replicates,', own || ' AS replicates,'),
            '< study.replicates', '< ' || own));
    END LOOP;
END $$;

CREATE VIEW public.trials AS
SELECT study.name AS study, trial.search + 1 AS search, trial.number + 1 AS trial, trial.batch, scenario.hash AS scenario,
       trial.state, trial.replicates, trial.mean, trial.half_width, member.axes
FROM morozov_data.studies study
JOIN morozov_data.trials trial ON trial.study_id = study.id
JOIN morozov_data.study_scenarios member ON member.study_id = study.id AND member.scenario_id = trial.scenario_id
JOIN morozov_data.scenarios scenario ON scenario.id = trial.scenario_id;

-- Whoever may read the results may read the trials.
DO $$
DECLARE
    reader text;
BEGIN
    FOR reader IN
        SELECT CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END
        FROM pg_class, aclexplode(relacl)
        WHERE pg_class.oid = 'public.results'::regclass AND privilege_type = 'SELECT'
    LOOP
        EXECUTE format('GRANT SELECT ON public.trials TO %s', reader);
    END LOOP;
END $$;
