-- PostgreSQL's own running state of a variance: the count, the sum, and the sum of squared deviations. States can be pooled.
CREATE AGGREGATE morozov_data.moments(double precision) (SFUNC = float8_accum, STYPE = double precision[], INITCOND = '{0,0,0}');
CREATE AGGREGATE morozov_data.pooled(double precision[]) (SFUNC = float8_combine, STYPE = double precision[], INITCOND = '{0,0,0}');

-- The moments of the quantities that tables show, over each chunk of 1,024 replicates that is stored whole. They only spare a
-- reader the rows, which never change: a chunk that has a failure, which may yet be cleared, has no summary.
CREATE TABLE morozov_data.summaries (
    scenario_id bigint NOT NULL,
    chunk integer NOT NULL,
    status text COLLATE "C" NOT NULL,
    stored bigint NOT NULL,
    warnings bigint NOT NULL,
    delta double precision[] NOT NULL,
    epsilon double precision[] NOT NULL,
    sigma double precision[] NOT NULL,
    discrepancy double precision[] NOT NULL,
    solution_norm double precision[] NOT NULL,
    error_h1 double precision[] NOT NULL,
    error_h1_rel double precision[] NOT NULL,
    error_obs double precision[] NOT NULL,
    error_obs_rel double precision[] NOT NULL,
    error_target_rel double precision[] NOT NULL,
    error_truth_rel double precision[] NOT NULL,
    PRIMARY KEY (scenario_id, chunk, status)
);

-- Summarises the whole chunks that a range of replicates touches.
CREATE FUNCTION morozov_data.summarise(scenario bigint, low integer, high integer) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    whole integer;
BEGIN
    FOR whole IN
        SELECT number FROM morozov_data.progress, generate_series(low / 1024, (high - 1) / 1024) number
        WHERE scenario_id = scenario AND done @> int4range(number * 1024, (number + 1) * 1024)
            AND NOT EXISTS (SELECT FROM morozov_data.summaries WHERE scenario_id = scenario AND chunk = number)
    LOOP
        BEGIN
            WITH found AS (
                SELECT scenario, whole, status, count(*) AS stored, count(warning) AS warnings,
                    morozov_data.moments(delta), morozov_data.moments(epsilon), morozov_data.moments(sigma),
                    morozov_data.moments(discrepancy), morozov_data.moments(solution_norm),
                    morozov_data.moments(error_h1), morozov_data.moments(error_h1_rel),
                    morozov_data.moments(error_obs), morozov_data.moments(error_obs_rel),
                    morozov_data.moments(error_target_rel), morozov_data.moments(error_truth_rel)
                FROM (
                    SELECT * FROM morozov_data.realisations
                    WHERE scenario_id = scenario AND replicate >= whole * 1024 AND replicate < (whole + 1) * 1024 ORDER BY replicate) chunk
                GROUP BY status)
            INSERT INTO morozov_data.summaries SELECT * FROM found WHERE NOT EXISTS (SELECT FROM found WHERE status = 'failed')
            ON CONFLICT DO NOTHING;
        EXCEPTION WHEN numeric_value_out_of_range THEN
            -- A variance that overflows is for the reader of that column to hear of.
            NULL;
        END;
    END LOOP;
END $$;

SELECT count(morozov_data.summarise(scenario_id, 0, upper(done))) FROM morozov_data.progress WHERE upper(done) >= 1024;
