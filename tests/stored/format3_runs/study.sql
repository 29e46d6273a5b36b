BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('v3.2.0.a');
CREATE TABLE studies (
	study_id INTEGER NOT NULL, 
	study_name VARCHAR(512) NOT NULL, 
	PRIMARY KEY (study_id)
);
INSERT INTO "studies" VALUES(1,'A 25 MW binary plant at 165 °C [78eb9db2f278]');
CREATE TABLE study_directions (
	study_direction_id INTEGER NOT NULL, 
	direction VARCHAR(8) NOT NULL, 
	study_id INTEGER NOT NULL, 
	objective INTEGER NOT NULL, 
	PRIMARY KEY (study_direction_id), 
	UNIQUE (study_id, objective), 
	FOREIGN KEY(study_id) REFERENCES studies (study_id)
);
INSERT INTO "study_directions" VALUES(1,'MINIMIZE',1,0);
CREATE TABLE study_system_attributes (
	study_system_attribute_id INTEGER NOT NULL, 
	study_id INTEGER, 
	"key" VARCHAR(512), 
	value_json TEXT, 
	PRIMARY KEY (study_system_attribute_id), 
	UNIQUE (study_id, "key"), 
	FOREIGN KEY(study_id) REFERENCES studies (study_id)
);
CREATE TABLE study_user_attributes (
	study_user_attribute_id INTEGER NOT NULL, 
	study_id INTEGER, 
	"key" VARCHAR(512), 
	value_json TEXT, 
	PRIMARY KEY (study_user_attribute_id), 
	UNIQUE (study_id, "key"), 
	FOREIGN KEY(study_id) REFERENCES studies (study_id)
);
CREATE TABLE trial_heartbeats (
	trial_heartbeat_id INTEGER NOT NULL, 
	trial_id INTEGER NOT NULL, 
	heartbeat DATETIME NOT NULL, 
	PRIMARY KEY (trial_heartbeat_id), 
	UNIQUE (trial_id), 
	FOREIGN KEY(trial_id) REFERENCES trials (trial_id)
);
CREATE TABLE trial_intermediate_values (
	trial_intermediate_value_id INTEGER NOT NULL, 
	trial_id INTEGER NOT NULL, 
	step INTEGER NOT NULL, 
	intermediate_value FLOAT, 
	intermediate_value_type VARCHAR(7) NOT NULL, 
	PRIMARY KEY (trial_intermediate_value_id), 
	UNIQUE (trial_id, step), 
	FOREIGN KEY(trial_id) REFERENCES trials (trial_id)
);
CREATE TABLE trial_params (
	param_id INTEGER NOT NULL, 
	trial_id INTEGER, 
	param_name VARCHAR(512), 
	param_value FLOAT, 
	distribution_json TEXT, 
	PRIMARY KEY (param_id), 
	UNIQUE (trial_id, param_name), 
	FOREIGN KEY(trial_id) REFERENCES trials (trial_id)
);
INSERT INTO "trial_params" VALUES(1,1,'capacity_mw',25.0,'{"name": "FloatDistribution", "attributes": {"step": 5.0, "low": 15.0, "high": 30.0, "log": false}}');
INSERT INTO "trial_params" VALUES(2,1,'plant_life_years',30.0,'{"name": "IntDistribution", "attributes": {"log": false, "step": 5, "low": 25, "high": 30}}');
INSERT INTO "trial_params" VALUES(3,2,'capacity_mw',30.0,'{"name": "FloatDistribution", "attributes": {"step": 5.0, "low": 15.0, "high": 30.0, "log": false}}');
INSERT INTO "trial_params" VALUES(4,2,'plant_life_years',25.0,'{"name": "IntDistribution", "attributes": {"log": false, "step": 5, "low": 25, "high": 30}}');
INSERT INTO "trial_params" VALUES(5,3,'capacity_mw',25.0,'{"name": "FloatDistribution", "attributes": {"step": 5.0, "low": 15.0, "high": 30.0, "log": false}}');
INSERT INTO "trial_params" VALUES(6,3,'plant_life_years',25.0,'{"name": "IntDistribution", "attributes": {"log": false, "step": 5, "low": 25, "high": 30}}');
INSERT INTO "trial_params" VALUES(7,4,'capacity_mw',15.0,'{"name": "FloatDistribution", "attributes": {"step": 5.0, "low": 15.0, "high": 30.0, "log": false}}');
INSERT INTO "trial_params" VALUES(8,4,'plant_life_years',30.0,'{"name": "IntDistribution", "attributes": {"log": false, "step": 5, "low": 25, "high": 30}}');
INSERT INTO "trial_params" VALUES(9,5,'capacity_mw',15.0,'{"name": "FloatDistribution", "attributes": {"step": 5.0, "low": 15.0, "high": 30.0, "log": false}}');
INSERT INTO "trial_params" VALUES(10,5,'plant_life_years',30.0,'{"name": "IntDistribution", "attributes": {"log": false, "step": 5, "low": 25, "high": 30}}');
INSERT INTO "trial_params" VALUES(11,6,'capacity_mw',15.0,'{"name": "FloatDistribution", "attributes": {"step": 5.0, "low": 15.0, "high": 30.0, "log": false}}');
INSERT INTO "trial_params" VALUES(12,6,'plant_life_years',25.0,'{"name": "IntDistribution", "attributes": {"log": false, "step": 5, "low": 25, "high": 30}}');
CREATE TABLE trial_system_attributes (
	trial_system_attribute_id INTEGER NOT NULL, 
	trial_id INTEGER, 
	"key" VARCHAR(512), 
	value_json TEXT, 
	PRIMARY KEY (trial_system_attribute_id), 
	UNIQUE (trial_id, "key"), 
	FOREIGN KEY(trial_id) REFERENCES trials (trial_id)
);
INSERT INTO "trial_system_attributes" VALUES(1,1,'constraints:infeasibility','0.0');
INSERT INTO "trial_system_attributes" VALUES(2,2,'constraints:infeasibility','0.0');
INSERT INTO "trial_system_attributes" VALUES(3,3,'constraints:infeasibility','0.0');
INSERT INTO "trial_system_attributes" VALUES(4,4,'tpe:relative_params:0','"{\"capacity_mw\": 15.0, \"plant_life_years\": 30}"');
INSERT INTO "trial_system_attributes" VALUES(5,4,'constraints:infeasibility','0.0');
INSERT INTO "trial_system_attributes" VALUES(6,5,'tpe:relative_params:0','"{\"capacity_mw\": 15.0, \"plant_life_years\": 30}"');
INSERT INTO "trial_system_attributes" VALUES(7,5,'constraints:infeasibility','0.0');
INSERT INTO "trial_system_attributes" VALUES(8,6,'tpe:relative_params:0','"{\"capacity_mw\": 15.0, \"plant_life_years\": 25}"');
INSERT INTO "trial_system_attributes" VALUES(9,6,'constraints:infeasibility','0.0');
CREATE TABLE trial_user_attributes (
	trial_user_attribute_id INTEGER NOT NULL, 
	trial_id INTEGER, 
	"key" VARCHAR(512), 
	value_json TEXT, 
	PRIMARY KEY (trial_user_attribute_id), 
	UNIQUE (trial_id, "key"), 
	FOREIGN KEY(trial_id) REFERENCES trials (trial_id)
);
CREATE TABLE trial_values (
	trial_value_id INTEGER NOT NULL, 
	trial_id INTEGER NOT NULL, 
	objective INTEGER NOT NULL, 
	value FLOAT, 
	value_type VARCHAR(7) NOT NULL, 
	PRIMARY KEY (trial_value_id), 
	UNIQUE (trial_id, objective), 
	FOREIGN KEY(trial_id) REFERENCES trials (trial_id)
);
INSERT INTO "trial_values" VALUES(1,1,0,1.58592442677055544208e+02,'FINITE');
INSERT INTO "trial_values" VALUES(2,2,0,1.69190823614617897869e+02,'FINITE');
INSERT INTO "trial_values" VALUES(3,3,0,1.62561434812796363753e+02,'FINITE');
INSERT INTO "trial_values" VALUES(4,4,0,1.45204010502221592558e+02,'FINITE');
INSERT INTO "trial_values" VALUES(5,5,0,1.45204010502221592558e+02,'FINITE');
INSERT INTO "trial_values" VALUES(6,6,0,1.50353305903846347748e+02,'FINITE');
CREATE TABLE trials (
	trial_id INTEGER NOT NULL, 
	number INTEGER, 
	study_id INTEGER, 
	state VARCHAR(8) NOT NULL, 
	datetime_start DATETIME, 
	datetime_complete DATETIME, 
	PRIMARY KEY (trial_id), 
	FOREIGN KEY(study_id) REFERENCES studies (study_id)
);
INSERT INTO "trials" VALUES(1,0,1,'COMPLETE','2026-12-25 02:10:15.735564','2026-12-25 02:10:15.808271');
INSERT INTO "trials" VALUES(2,1,1,'COMPLETE','2026-12-25 02:10:15.823433','2026-12-25 02:10:15.852527');
INSERT INTO "trials" VALUES(3,2,1,'COMPLETE','2026-12-25 02:10:15.862709','2026-12-25 02:10:15.889383');
INSERT INTO "trials" VALUES(4,3,1,'COMPLETE','2026-12-25 02:10:15.899388','2026-12-25 02:10:15.936732');
INSERT INTO "trials" VALUES(5,4,1,'COMPLETE','2026-12-25 02:10:15.947176','2026-12-25 02:10:15.986476');
INSERT INTO "trials" VALUES(6,5,1,'COMPLETE','2026-12-25 02:10:15.997150','2026-12-25 02:10:16.033074');
CREATE TABLE version_info (
	version_info_id INTEGER NOT NULL, 
	schema_version INTEGER, 
	library_version VARCHAR(256), 
	PRIMARY KEY (version_info_id), 
	CHECK (version_info_id=1)
);
INSERT INTO "version_info" VALUES(1,12,'5.1.0');
CREATE UNIQUE INDEX ix_studies_study_name ON studies (study_name);
CREATE INDEX ix_trials_study_id ON trials (study_id);
COMMIT;
