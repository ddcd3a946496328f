-- The time that a study ran for before its last start. It is null where an earlier release resumed the study, and kept no record.
ALTER TABLE morozov_data.studies ADD earlier_seconds double precision DEFAULT 0, ADD stored_at timestamptz;
UPDATE morozov_data.studies SET earlier_seconds = NULL WHERE started_at > submitted_at;

-- A run that nothing stopped, as when its silo was killed, ended with its last result.
CREATE FUNCTION morozov_data.sum_runs() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF NEW.started_at <> OLD.started_at THEN
        NEW.earlier_seconds = OLD.earlier_seconds
            + extract(epoch FROM greatest(coalesce(OLD.finished_at, OLD.stored_at), OLD.started_at) - OLD.started_at);
    ELSIF NEW.done > OLD.done THEN
        NEW.stored_at = clock_timestamp();
    END IF;
    RETURN NEW;
END $$;

-- Triggers fire in the order of their names, so this one sees the sum that "counted" makes.
CREATE TRIGGER timed BEFORE UPDATE ON morozov_data.studies FOR EACH ROW EXECUTE FUNCTION morozov_data.sum_runs();
