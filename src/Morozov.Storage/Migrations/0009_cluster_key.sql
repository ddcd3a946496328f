-- The secret by which silos know each other. It is made on the server, to stay out of its log of statements, and no view shows it.
-- A UUID holds 122 bits from PostgreSQL's strong random source.
CREATE FUNCTION morozov_data.new_cluster_key() RETURNS bytea LANGUAGE sql VOLATILE
RETURN sha256(uuid_send(gen_random_uuid()) || uuid_send(gen_random_uuid()) || uuid_send(gen_random_uuid()));

ALTER TABLE morozov_data.membership_version ADD cluster_key bytea;
UPDATE morozov_data.membership_version SET cluster_key = morozov_data.new_cluster_key();
ALTER TABLE morozov_data.membership_version ALTER cluster_key SET NOT NULL;

-- Every silo speaks TLS. What a newcomer must agree with is whether it goes by that key or by certificates of the user's.
ALTER TABLE morozov_data.silos RENAME uses_tls TO has_certificates;
