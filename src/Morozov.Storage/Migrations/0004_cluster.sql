-- One row for each attempt at a scenario that ended in its silo's crash, since the scenario last stored anything. Silos that
-- crash together were making the same attempt, and count once.
DROP TABLE morozov_data.strikes;
CREATE TABLE morozov_data.deaths (
    scenario_id bigint NOT NULL,
    attempt integer NOT NULL,
    silo text COLLATE "C" NOT NULL,
    PRIMARY KEY (scenario_id, attempt)
);

DELETE FROM morozov_data.claims;
ALTER TABLE morozov_data.claims ADD attempt integer NOT NULL DEFAULT 1;

-- What a newcomer must agree with: the network stack that a loopback address belongs to, and whether the silo speaks TLS.
ALTER TABLE morozov_data.silos ADD machine text, ADD uses_tls boolean;

-- The long solves that a silo had under way at its last report, as four lists of equal length.
ALTER TABLE morozov_data.silos
    ADD solve_studies bigint[], ADD solve_stages text[], ADD solve_shares double precision[], ADD solve_seconds double precision[];

-- The argument is the channel. A notification carries nothing: it only tells the silos to read the table again.
CREATE FUNCTION morozov_data.notify_silos() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('NOTIFY %I', TG_ARGV[0]);
    RETURN NULL;
END $$;

CREATE TRIGGER added_or_removed AFTER INSERT OR DELETE ON morozov_data.studies
FOR EACH ROW EXECUTE FUNCTION morozov_data.notify_silos('morozov_studies');

CREATE TRIGGER changed AFTER UPDATE ON morozov_data.studies
FOR EACH ROW WHEN ((OLD.name, OLD.state, OLD.generation) IS DISTINCT FROM (NEW.name, NEW.state, NEW.generation))
EXECUTE FUNCTION morozov_data.notify_silos('morozov_studies');

CREATE TRIGGER changed AFTER UPDATE ON morozov_data.membership_version
FOR EACH ROW EXECUTE FUNCTION morozov_data.notify_silos('morozov_members');

-- A process checks the schema only when it opens the database. One that slept through an upgrade would solve scenarios whose
-- settings it does not know, so it may neither join nor report. A silo states its number of migrations with each of these.
CREATE FUNCTION morozov_data.refuse_earlier_release() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF current_setting('morozov.migrations', true) IS DISTINCT FROM (SELECT count(*)::text FROM morozov_data.migrations) THEN
        RAISE 'The database was upgraded by a newer release of Morozov. Update Morozov on this machine, and start it again.'
        USING ERRCODE = 'MZ001';
    END IF;
    RETURN NULL;
END $$;

CREATE TRIGGER same_release BEFORE INSERT OR UPDATE OF reported_at ON morozov_data.silos
FOR EACH STATEMENT EXECUTE FUNCTION morozov_data.refuse_earlier_release();
