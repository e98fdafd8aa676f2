SELECT pg_catalog.set_config('search_path', '', false);
CREATE TYPE public.adminchange AS ENUM (
    'add',
    'remove'
);
CREATE TYPE public.tokenchange AS ENUM (
    'create',
    'revoke',
    'expire',
    'edit'
);
CREATE TYPE public.tokentype AS ENUM (
    'session',
    'user',
    'notebook',
    'internal',
    'service',
    'oidc'
);
CREATE TABLE public.admin (
    username character varying(64) NOT NULL
);
CREATE TABLE public.admin_action (
    id bigint NOT NULL,
    action character varying(64) NOT NULL,
    username character varying(64),
    detail text,
    actor character varying(64) NOT NULL,
    actor_impersonator character varying(64),
    ip_address inet,
    event_time timestamp without time zone NOT NULL
);
CREATE SEQUENCE public.admin_action_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.admin_action_id_seq OWNED BY public.admin_action.id;
CREATE TABLE public.admin_history (
    id integer NOT NULL,
    username character varying(64) NOT NULL,
    action public.adminchange NOT NULL,
    actor character varying(64) NOT NULL,
    ip_address inet NOT NULL,
    event_time timestamp without time zone NOT NULL,
    mirrored boolean
);
CREATE SEQUENCE public.admin_history_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.admin_history_id_seq OWNED BY public.admin_history.id;
CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.allocated_id (
    counter text NOT NULL,
    name text NOT NULL,
    id bigint NOT NULL
);
CREATE TABLE public.gafaelfawr_binding (
    username text NOT NULL,
    provider text NOT NULL,
    subject text NOT NULL
);
CREATE TABLE public.gafaelfawr_child (
    child text NOT NULL COLLATE pg_catalog."C",
    parent text NOT NULL COLLATE pg_catalog."C",
    purpose text NOT NULL COLLATE pg_catalog."C",
    expires bigint NOT NULL,
    created bigint NOT NULL
);
CREATE TABLE public.gafaelfawr_oidc_client (
    id text NOT NULL,
    secret_sha256 text NOT NULL,
    return_uri text NOT NULL,
    required_scopes text NOT NULL,
    description text,
    notes text,
    created timestamp without time zone,
    last_modified timestamp without time zone,
    last_modified_by text
);
CREATE TABLE public.gafaelfawr_recent_use (
    visitor text NOT NULL COLLATE pg_catalog."C",
    logged bigint NOT NULL
);
CREATE TABLE public.gafaelfawr_schema (
    version integer NOT NULL,
    indexing_since timestamp with time zone
);
CREATE TABLE public.id_counter (
    counter text NOT NULL,
    next bigint NOT NULL
);
CREATE TABLE public.subtoken (
    child character varying(64) NOT NULL,
    parent character varying(64)
);
CREATE TABLE public.token (
    token character varying(64) NOT NULL COLLATE pg_catalog."C",
    username character varying(64) NOT NULL,
    token_type public.tokentype NOT NULL,
    token_name character varying(64),
    scopes character varying(512) NOT NULL,
    service character varying(64),
    created timestamp without time zone NOT NULL,
    last_used timestamp without time zone,
    expires timestamp without time zone,
    client text,
    impersonator character varying(64)
);
CREATE TABLE public.token_auth_history (
    id integer NOT NULL,
    token character varying(64) NOT NULL,
    username character varying(64) NOT NULL,
    token_type public.tokentype NOT NULL,
    token_name character varying(64),
    parent character varying(64),
    scopes character varying(512),
    service character varying(64),
    ip_address inet,
    event_time timestamp without time zone NOT NULL,
    client text,
    impersonator character varying(64),
    expires timestamp without time zone
);
CREATE SEQUENCE public.token_auth_history_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.token_auth_history_id_seq OWNED BY public.token_auth_history.id;
CREATE TABLE public.token_change_history (
    id integer NOT NULL,
    token character varying(64) NOT NULL,
    username character varying(64) NOT NULL,
    token_type public.tokentype NOT NULL,
    token_name character varying(64),
    parent character varying(64),
    scopes character varying(512) NOT NULL,
    service character varying(64),
    expires timestamp without time zone,
    actor character varying(64),
    action public.tokenchange NOT NULL,
    old_token_name character varying(64),
    old_scopes character varying(512),
    old_expires timestamp without time zone,
    ip_address inet,
    event_time timestamp without time zone NOT NULL,
    client text,
    impersonator character varying(64),
    actor_impersonator character varying(64)
);
CREATE SEQUENCE public.token_change_history_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.token_change_history_id_seq OWNED BY public.token_change_history.id;
ALTER TABLE ONLY public.admin_action ALTER COLUMN id SET DEFAULT nextval('public.admin_action_id_seq'::regclass);
ALTER TABLE ONLY public.admin_history ALTER COLUMN id SET DEFAULT nextval('public.admin_history_id_seq'::regclass);
ALTER TABLE ONLY public.token_auth_history ALTER COLUMN id SET DEFAULT nextval('public.token_auth_history_id_seq'::regclass);
ALTER TABLE ONLY public.token_change_history ALTER COLUMN id SET DEFAULT nextval('public.token_change_history_id_seq'::regclass);
INSERT INTO public.admin VALUES ('root');
INSERT INTO public.admin VALUES ('ada');
INSERT INTO public.admin_action VALUES (1, 'freeze_account', 'frozen', 'Lost a laptop', 'root', NULL, '192.0.2.7', '2026-12-24 14:00:35');
INSERT INTO public.admin_action VALUES (2, 'edit_account', 'leaving', 'Visitor; expires 2200-01-01T00:00:00Z', 'root', NULL, '192.0.2.7', '2026-12-24 14:00:35');
INSERT INTO public.admin_action VALUES (3, 'begin_impersonation', 'bea', NULL, 'root', NULL, '192.0.2.7', '2026-12-24 14:00:35');
INSERT INTO public.admin_action VALUES (4, 'add_admin', 'ada', NULL, 'root', NULL, '192.0.2.7', '2026-12-24 14:00:35');
INSERT INTO public.admin_action VALUES (5, 'add_admin', 'bea', NULL, 'root', NULL, '192.0.2.7', '2026-12-24 14:00:35');
INSERT INTO public.admin_action VALUES (6, 'remove_admin', 'bea', NULL, 'root', NULL, '192.0.2.7', '2026-12-24 14:00:35');
INSERT INTO public.admin_action VALUES (7, 'delete_user', 'deleted', NULL, 'root', NULL, '192.0.2.7', '2026-12-24 14:00:36');
INSERT INTO public.admin_action VALUES (8, 'add_client', NULL, '5d7698439d5a3748f109b706ed32a7b4.clients.a-rather-long-name.data.example.org', 'root', NULL, '192.0.2.7', '2026-12-24 14:00:36');
INSERT INTO public.admin_action VALUES (9, 'set_quota_overrides', NULL, NULL, 'root', NULL, '192.0.2.7', '2026-12-24 14:00:36');
INSERT INTO public.admin_action VALUES (10, 'add_client', NULL, 'wiki', 'root', NULL, '192.0.2.7', '2026-12-24 14:00:36');
INSERT INTO public.admin_history VALUES (1, 'ada', 'add', 'root', '192.0.2.7', '2026-12-24 14:00:35', true);
INSERT INTO public.admin_history VALUES (2, 'bea', 'add', 'root', '192.0.2.7', '2026-12-24 14:00:35', true);
INSERT INTO public.admin_history VALUES (3, 'bea', 'remove', 'root', '192.0.2.7', '2026-12-24 14:00:35', true);
INSERT INTO public.alembic_version VALUES ('2feb306dd1ee');
INSERT INTO public.allocated_id VALUES ('gid', 'editors', 2000000);
INSERT INTO public.allocated_id VALUES ('gid', 'science', 2000001);
INSERT INTO public.allocated_id VALUES ('uid', 'dee', 3000000);
INSERT INTO public.allocated_id VALUES ('uid', 'root', 3000001);
INSERT INTO public.allocated_id VALUES ('uid', 'ada', 3000002);
INSERT INTO public.allocated_id VALUES ('bot-uid', 'bot-ingest', 100000);
INSERT INTO public.allocated_id VALUES ('uid', 'cyd', 3000003);
INSERT INTO public.allocated_id VALUES ('uid', 'leaving', 3000004);
INSERT INTO public.allocated_id VALUES ('uid', 'd.o_t', 3000005);
INSERT INTO public.allocated_id VALUES ('bot-uid', 'bot-hub', 100001);
INSERT INTO public.gafaelfawr_binding VALUES ('octo', 'github', '3000000000');
INSERT INTO public.gafaelfawr_binding VALUES ('dee', 'http://127.0.0.1:36321', 'subject-of-dee');
INSERT INTO public.gafaelfawr_child VALUES ('1RRWneI7pMex59zU_BZ71g', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service18', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('5clsjWLtrf1HSYbgEsGboA', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service2', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('8OCDIKPjhsc8Nc6cDGJf3Q', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service22', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('8ldaeyIiShMksFveCMR3Mw', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service13', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('Czkl1VlakDvoKu_rIuf33Q', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service5', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('DFCNeEOvhM2CmGs9xfIsdw', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service29', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('DPr-meTZPJRdQow_0YqDZg', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service30', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('GNnMkCzE3HtkxjmVW34xxw', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service7', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('J8gAeRcCSdCIVxbG1V_HQQ', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service4', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('Je8qtrqHU6XS1BVmez2RJQ', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service31', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('MXAPryzxDiuWVYXDjrvCww', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service19', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('NTXtJlonLR97iMFX6oU96w', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service1', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('O-lVnMPHygUGhv12Ed6Rfw', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service10', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('SiXi6-iUyARm1nR6w6PaNg', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service32', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('T-xxtUC6fy0jGrZTV9toGw', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service0', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('TQNHceHdZ1RhEsZANaRyYQ', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service6', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('VoZcR6VqMCWjuth4d15cKA', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service27', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('WwQ2s2c5Mt3btXHk6MFHdA', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service11', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('ZG4HUPCXUQUtTTxGScFWrQ', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service15', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('ZKtvFI4ebTuxiC8aEN-TaA', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service24', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('ZfTgae05C0wCjDgcUA-R7A', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service28', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('_e2J83szIPmMndOtZXw5lQ', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service25', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('ceYjMEtDZB07Fq5i1CVpcg', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service9', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('fm7Zdatzvcyod34md72VIQ', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service14', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('kS3DPNzZaSa2InMCsH2M_g', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service16', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('p-AsHBgy-yAyI1E8YbC71Q', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service3', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('p8-UAVXs9owFhwcxnP0Aig', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service20', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('pkN9NWGjUYyttQkzBBjz7Q', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service8', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('q3N4YLwzK2zYYSmnoq4ohg', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service23', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('rQrgnDqxY508dVx-WTxgvQ', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service12', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('wnqRYPyAbevNxfso2glCrw', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service26', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('yd9FwimlHd5yZps-bqat6w', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service17', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('zIHN8Ukk-YHs26WB_Mu2Yw', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service21', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('bPNP4CtasP-vY5zw08fORw', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service33', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_child VALUES ('ZzFHeOIoffmFLQhVcepYlw', 'OzwCwdAOdgZHuGha1N7XYw', 'internal  service34', 4951720836, 1798120836);
INSERT INTO public.gafaelfawr_oidc_client VALUES ('5d7698439d5a3748f109b706ed32a7b4.clients.a-rather-long-name.data.example.org', '2Jkw3cd3OAM-SLE7RdlN39xpI2ayTuMC4XiB1qmtPMI', 'https://wiki.example.org/callback?a=b', '', NULL, 'Two
lines', '2026-12-24 14:00:36', '2026-12-24 14:00:36', 'root');
INSERT INTO public.gafaelfawr_oidc_client VALUES ('wiki', 'Gh23r97c1L4fNg9PxjgGk5rF_QhXoxFZo4umuJG8p2M', 'https://wiki.example.org/callback', 'read:all', 'The wiki', NULL, '2026-12-24 14:00:36', '2026-12-24 14:00:36', 'root');
INSERT INTO public.gafaelfawr_recent_use VALUES ('Rh5KIO0n-Wdwg7d9kYU_wg 192.0.2.7', 1798120834);
INSERT INTO public.gafaelfawr_recent_use VALUES ('7lhSs20lg_ZKi8WasX8orA 192.0.2.7', 1798120834);
INSERT INTO public.gafaelfawr_recent_use VALUES ('2UFFydYvDRRcK4eMyAFLHQ 192.0.2.7', 1798120835);
INSERT INTO public.gafaelfawr_recent_use VALUES ('lTOCAlsnWr3bHyC7OgH98w 192.0.2.7', 1798120835);
INSERT INTO public.gafaelfawr_recent_use VALUES ('0HzGZQxK72sIvau5M87cyQ 2001:db8::7', 1798120835);
INSERT INTO public.gafaelfawr_recent_use VALUES ('C0bX2L-mCIqBI_vEm1BImA 192.0.2.7', 1798120835);
INSERT INTO public.gafaelfawr_recent_use VALUES ('Q5OCh5RcsBBPjsD5s3mnzQ 192.0.2.7', 1798120835);
INSERT INTO public.gafaelfawr_recent_use VALUES ('OzwCwdAOdgZHuGha1N7XYw 192.0.2.7', 1798120836);
INSERT INTO public.gafaelfawr_recent_use VALUES ('hooYKxMRWv6z8hHzYItbeA 192.0.2.7', 1798120836);
INSERT INTO public.gafaelfawr_recent_use VALUES ('0sWjTqxBUJmi5sVKtf3nKw 192.0.2.7', 1798120836);
INSERT INTO public.gafaelfawr_recent_use VALUES ('I652rCCyjwU3BnHWm9PMcQ 192.0.2.7', 1798120836);
INSERT INTO public.gafaelfawr_recent_use VALUES ('hy0xa-KdOOEHBMiP3I9BvA 192.0.2.7', 1798120836);
INSERT INTO public.gafaelfawr_recent_use VALUES ('jF56ArdXhxvRBEzhIhV3CQ 192.0.2.7', 1798120836);
INSERT INTO public.gafaelfawr_recent_use VALUES ('3zdoIEEs7qhgqbAhiAQMcg 192.0.2.7', 1798120836);
INSERT INTO public.gafaelfawr_recent_use VALUES ('oe4l_cgOY3yyI5QLbsFbHw 192.0.2.7', 1798120836);
INSERT INTO public.gafaelfawr_recent_use VALUES ('lhxkyKFc3q0CFfVarUzEpA 192.0.2.7', 1798120836);
INSERT INTO public.gafaelfawr_recent_use VALUES ('oNucD4xCyPocbl0h5HaFbg 192.0.2.7', 1798120836);
INSERT INTO public.gafaelfawr_recent_use VALUES ('EyQJOc55M0BifwPWMakBbA 192.0.2.7', 1798120836);
INSERT INTO public.gafaelfawr_recent_use VALUES ('2N3fKW0vPxrumesxSLWczA 192.0.2.7', 1798120836);
INSERT INTO public.gafaelfawr_recent_use VALUES ('ejk4oHmgxk4OMoUj0QRdlA 192.0.2.7', 1798120836);
INSERT INTO public.gafaelfawr_schema VALUES (2, NULL);
INSERT INTO public.id_counter VALUES ('gid', 2000002);
INSERT INTO public.id_counter VALUES ('uid', 3000006);
INSERT INTO public.id_counter VALUES ('bot-uid', 100002);
INSERT INTO public.subtoken VALUES ('lTOCAlsnWr3bHyC7OgH98w', '7lhSs20lg_ZKi8WasX8orA');
INSERT INTO public.subtoken VALUES ('I652rCCyjwU3BnHWm9PMcQ', 'lTOCAlsnWr3bHyC7OgH98w');
INSERT INTO public.subtoken VALUES ('hy0xa-KdOOEHBMiP3I9BvA', '7lhSs20lg_ZKi8WasX8orA');
INSERT INTO public.subtoken VALUES ('jF56ArdXhxvRBEzhIhV3CQ', '0HzGZQxK72sIvau5M87cyQ');
INSERT INTO public.subtoken VALUES ('3zdoIEEs7qhgqbAhiAQMcg', 'C0bX2L-mCIqBI_vEm1BImA');
INSERT INTO public.subtoken VALUES ('Q5OCh5RcsBBPjsD5s3mnzQ', '2UFFydYvDRRcK4eMyAFLHQ');
INSERT INTO public.subtoken VALUES ('EyQJOc55M0BifwPWMakBbA', 'Q5OCh5RcsBBPjsD5s3mnzQ');
INSERT INTO public.subtoken VALUES ('T-xxtUC6fy0jGrZTV9toGw', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('NTXtJlonLR97iMFX6oU96w', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('5clsjWLtrf1HSYbgEsGboA', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('p-AsHBgy-yAyI1E8YbC71Q', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('J8gAeRcCSdCIVxbG1V_HQQ', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('Czkl1VlakDvoKu_rIuf33Q', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('TQNHceHdZ1RhEsZANaRyYQ', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('GNnMkCzE3HtkxjmVW34xxw', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('pkN9NWGjUYyttQkzBBjz7Q', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('ceYjMEtDZB07Fq5i1CVpcg', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('O-lVnMPHygUGhv12Ed6Rfw', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('WwQ2s2c5Mt3btXHk6MFHdA', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('rQrgnDqxY508dVx-WTxgvQ', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('8ldaeyIiShMksFveCMR3Mw', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('fm7Zdatzvcyod34md72VIQ', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('ZG4HUPCXUQUtTTxGScFWrQ', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('kS3DPNzZaSa2InMCsH2M_g', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('yd9FwimlHd5yZps-bqat6w', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('1RRWneI7pMex59zU_BZ71g', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('MXAPryzxDiuWVYXDjrvCww', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('p8-UAVXs9owFhwcxnP0Aig', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('zIHN8Ukk-YHs26WB_Mu2Yw', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('8OCDIKPjhsc8Nc6cDGJf3Q', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('q3N4YLwzK2zYYSmnoq4ohg', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('ZKtvFI4ebTuxiC8aEN-TaA', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('_e2J83szIPmMndOtZXw5lQ', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('wnqRYPyAbevNxfso2glCrw', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('VoZcR6VqMCWjuth4d15cKA', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('ZfTgae05C0wCjDgcUA-R7A', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('DFCNeEOvhM2CmGs9xfIsdw', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('DPr-meTZPJRdQow_0YqDZg', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('Je8qtrqHU6XS1BVmez2RJQ', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('SiXi6-iUyARm1nR6w6PaNg', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('bPNP4CtasP-vY5zw08fORw', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('ZzFHeOIoffmFLQhVcepYlw', 'OzwCwdAOdgZHuGha1N7XYw');
INSERT INTO public.subtoken VALUES ('ejk4oHmgxk4OMoUj0QRdlA', '7lhSs20lg_ZKi8WasX8orA');
INSERT INTO public.token VALUES ('dXMskk32H-R_whlAR614RA', 'frozen', 'user', 'main', 'read:all', NULL, '2026-12-24 14:00:35', NULL, NULL, NULL, NULL);
INSERT INTO public.token VALUES ('T-xxtUC6fy0jGrZTV9toGw', 'bot-hub', 'internal', NULL, '', 'service0', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('NTXtJlonLR97iMFX6oU96w', 'bot-hub', 'internal', NULL, '', 'service1', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('5clsjWLtrf1HSYbgEsGboA', 'bot-hub', 'internal', NULL, '', 'service2', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('p-AsHBgy-yAyI1E8YbC71Q', 'bot-hub', 'internal', NULL, '', 'service3', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('J8gAeRcCSdCIVxbG1V_HQQ', 'bot-hub', 'internal', NULL, '', 'service4', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('Czkl1VlakDvoKu_rIuf33Q', 'bot-hub', 'internal', NULL, '', 'service5', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('TQNHceHdZ1RhEsZANaRyYQ', 'bot-hub', 'internal', NULL, '', 'service6', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('GNnMkCzE3HtkxjmVW34xxw', 'bot-hub', 'internal', NULL, '', 'service7', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('pkN9NWGjUYyttQkzBBjz7Q', 'bot-hub', 'internal', NULL, '', 'service8', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('ceYjMEtDZB07Fq5i1CVpcg', 'bot-hub', 'internal', NULL, '', 'service9', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('O-lVnMPHygUGhv12Ed6Rfw', 'bot-hub', 'internal', NULL, '', 'service10', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('WwQ2s2c5Mt3btXHk6MFHdA', 'bot-hub', 'internal', NULL, '', 'service11', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('rQrgnDqxY508dVx-WTxgvQ', 'bot-hub', 'internal', NULL, '', 'service12', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('8ldaeyIiShMksFveCMR3Mw', 'bot-hub', 'internal', NULL, '', 'service13', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('fm7Zdatzvcyod34md72VIQ', 'bot-hub', 'internal', NULL, '', 'service14', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('ZG4HUPCXUQUtTTxGScFWrQ', 'bot-hub', 'internal', NULL, '', 'service15', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('kS3DPNzZaSa2InMCsH2M_g', 'bot-hub', 'internal', NULL, '', 'service16', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('yd9FwimlHd5yZps-bqat6w', 'bot-hub', 'internal', NULL, '', 'service17', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('1RRWneI7pMex59zU_BZ71g', 'bot-hub', 'internal', NULL, '', 'service18', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('MXAPryzxDiuWVYXDjrvCww', 'bot-hub', 'internal', NULL, '', 'service19', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('p8-UAVXs9owFhwcxnP0Aig', 'bot-hub', 'internal', NULL, '', 'service20', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('zIHN8Ukk-YHs26WB_Mu2Yw', 'bot-hub', 'internal', NULL, '', 'service21', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('8OCDIKPjhsc8Nc6cDGJf3Q', 'bot-hub', 'internal', NULL, '', 'service22', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('q3N4YLwzK2zYYSmnoq4ohg', 'bot-hub', 'internal', NULL, '', 'service23', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('ZKtvFI4ebTuxiC8aEN-TaA', 'bot-hub', 'internal', NULL, '', 'service24', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('_e2J83szIPmMndOtZXw5lQ', 'bot-hub', 'internal', NULL, '', 'service25', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('wnqRYPyAbevNxfso2glCrw', 'bot-hub', 'internal', NULL, '', 'service26', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('VoZcR6VqMCWjuth4d15cKA', 'bot-hub', 'internal', NULL, '', 'service27', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('ZfTgae05C0wCjDgcUA-R7A', 'bot-hub', 'internal', NULL, '', 'service28', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('DFCNeEOvhM2CmGs9xfIsdw', 'bot-hub', 'internal', NULL, '', 'service29', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('DPr-meTZPJRdQow_0YqDZg', 'bot-hub', 'internal', NULL, '', 'service30', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('Je8qtrqHU6XS1BVmez2RJQ', 'bot-hub', 'internal', NULL, '', 'service31', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('SiXi6-iUyARm1nR6w6PaNg', 'bot-hub', 'internal', NULL, '', 'service32', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('bPNP4CtasP-vY5zw08fORw', 'bot-hub', 'internal', NULL, '', 'service33', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('ZzFHeOIoffmFLQhVcepYlw', 'bot-hub', 'internal', NULL, '', 'service34', '2026-12-24 14:00:36', NULL, '2126-11-30 14:00:36', NULL, NULL);
INSERT INTO public.token VALUES ('hooYKxMRWv6z8hHzYItbeA', 'octo', 'session', NULL, 'read:all,user:token', NULL, '2026-12-24 14:00:29', '2026-12-24 14:00:36', '2126-11-30 14:00:29', NULL, NULL);
INSERT INTO public.token VALUES ('0sWjTqxBUJmi5sVKtf3nKw', 'dee', 'session', NULL, 'read:all,user:token', NULL, '2026-12-24 14:00:31', '2026-12-24 14:00:36', '2126-11-30 14:00:31', NULL, NULL);
INSERT INTO public.token VALUES ('I652rCCyjwU3BnHWm9PMcQ', 'ada', 'internal', NULL, 'read:all', 'portal', '2026-12-24 14:00:35', '2026-12-24 14:00:36', '2126-11-30 14:00:34', NULL, NULL);
INSERT INTO public.token VALUES ('hy0xa-KdOOEHBMiP3I9BvA', 'ada', 'internal', NULL, 'read:all', 'portal', '2026-12-24 14:00:35', '2026-12-24 14:00:36', '2126-11-30 14:00:34', NULL, NULL);
INSERT INTO public.token VALUES ('jF56ArdXhxvRBEzhIhV3CQ', 'ada', 'notebook', NULL, 'read:all', NULL, '2026-12-24 14:00:35', '2026-12-24 14:00:36', '2126-11-30 14:00:35', NULL, NULL);
INSERT INTO public.token VALUES ('3zdoIEEs7qhgqbAhiAQMcg', 'bot-ingest', 'internal', NULL, 'read:all', 'portal', '2026-12-24 14:00:35', '2026-12-24 14:00:36', '2126-11-30 14:00:35', NULL, NULL);
INSERT INTO public.token VALUES ('oe4l_cgOY3yyI5QLbsFbHw', 'bea', 'user', 'main', 'read:all', NULL, '2026-12-24 14:00:35', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token VALUES ('lhxkyKFc3q0CFfVarUzEpA', 'cyd', 'user', 'main', 'read:all', NULL, '2026-12-24 14:00:35', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token VALUES ('oNucD4xCyPocbl0h5HaFbg', 'leaving', 'user', 'main', 'read:all', NULL, '2026-12-24 14:00:35', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token VALUES ('EyQJOc55M0BifwPWMakBbA', 'bea', 'notebook', NULL, 'read:all,user:token', NULL, '2026-12-24 14:00:35', '2026-12-24 14:00:36', '2125-07-18 14:00:35', NULL, 'root');
INSERT INTO public.token VALUES ('2N3fKW0vPxrumesxSLWczA', 'd.o_t', 'user', 'main', 'read:all', NULL, '2026-12-24 14:00:36', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token VALUES ('OzwCwdAOdgZHuGha1N7XYw', 'bot-hub', 'service', NULL, 'read:all', NULL, '2026-12-24 14:00:36', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token VALUES ('ejk4oHmgxk4OMoUj0QRdlA', 'ada', 'oidc', NULL, '', NULL, '2026-12-24 14:00:36', '2026-12-24 14:00:36', '2126-11-30 14:00:34', 'wiki', NULL);
INSERT INTO public.token VALUES ('2UFFydYvDRRcK4eMyAFLHQ', 'root', 'session', NULL, 'admin:token,admin:userinfo,read:all,user:token,write:all', NULL, '2026-12-24 14:00:35', '2026-12-24 14:00:35', '2126-11-30 14:00:35', NULL, NULL);
INSERT INTO public.token VALUES ('lTOCAlsnWr3bHyC7OgH98w', 'ada', 'notebook', NULL, 'read:all,user:token,write:all', NULL, '2026-12-24 14:00:35', '2026-12-24 14:00:35', '2126-11-30 14:00:34', NULL, NULL);
INSERT INTO public.token VALUES ('0HzGZQxK72sIvau5M87cyQ', 'ada', 'user', 'portátil, "李"', 'read:all', NULL, '2026-12-24 14:00:35', '2026-12-24 14:00:35', '2200-01-01 00:00:00', NULL, NULL);
INSERT INTO public.token VALUES ('C0bX2L-mCIqBI_vEm1BImA', 'bot-ingest', 'service', NULL, 'read:all', NULL, '2026-12-24 14:00:35', '2026-12-24 14:00:35', NULL, NULL, NULL);
INSERT INTO public.token VALUES ('Q5OCh5RcsBBPjsD5s3mnzQ', 'bea', 'session', NULL, 'read:all,user:token', NULL, '2026-12-24 14:00:35', '2026-12-24 14:00:35', '2125-07-18 14:00:35', NULL, 'root');
INSERT INTO public.token VALUES ('7lhSs20lg_ZKi8WasX8orA', 'ada', 'session', NULL, 'read:all,user:token,write:all', NULL, '2026-12-24 14:00:34', '2026-12-24 14:00:34', '2126-11-30 14:00:34', NULL, NULL);
INSERT INTO public.token VALUES ('Rh5KIO0n-Wdwg7d9kYU_wg', 'root', 'session', NULL, 'admin:token,admin:userinfo,read:all,user:token,write:all', NULL, '2026-12-24 14:00:33', '2026-12-24 14:00:34', '2126-11-30 14:00:33', NULL, NULL);
INSERT INTO public.token_auth_history VALUES (1, 'Rh5KIO0n-Wdwg7d9kYU_wg', 'root', 'session', NULL, NULL, 'admin:token,admin:userinfo,read:all,user:token,write:all', NULL, '192.0.2.7', '2026-12-24 14:00:34', NULL, NULL, '2126-11-30 14:00:33');
INSERT INTO public.token_auth_history VALUES (2, '7lhSs20lg_ZKi8WasX8orA', 'ada', 'session', NULL, NULL, 'read:all,user:token,write:all', NULL, '192.0.2.7', '2026-12-24 14:00:34', NULL, NULL, '2126-11-30 14:00:34');
INSERT INTO public.token_auth_history VALUES (3, '2UFFydYvDRRcK4eMyAFLHQ', 'root', 'session', NULL, NULL, 'admin:token,admin:userinfo,read:all,user:token,write:all', NULL, '192.0.2.7', '2026-12-24 14:00:35', NULL, NULL, '2126-11-30 14:00:35');
INSERT INTO public.token_auth_history VALUES (4, 'lTOCAlsnWr3bHyC7OgH98w', 'ada', 'notebook', NULL, '7lhSs20lg_ZKi8WasX8orA', 'read:all,user:token,write:all', NULL, '192.0.2.7', '2026-12-24 14:00:35', NULL, NULL, '2126-11-30 14:00:34');
INSERT INTO public.token_auth_history VALUES (5, '0HzGZQxK72sIvau5M87cyQ', 'ada', 'user', 'portátil, "李"', NULL, 'read:all,write:all', NULL, '2001:db8::7', '2026-12-24 14:00:35', NULL, NULL, NULL);
INSERT INTO public.token_auth_history VALUES (6, 'C0bX2L-mCIqBI_vEm1BImA', 'bot-ingest', 'service', NULL, NULL, 'read:all', NULL, '192.0.2.7', '2026-12-24 14:00:35', NULL, NULL, NULL);
INSERT INTO public.token_auth_history VALUES (7, 'Q5OCh5RcsBBPjsD5s3mnzQ', 'bea', 'session', NULL, '2UFFydYvDRRcK4eMyAFLHQ', 'read:all,user:token', NULL, '192.0.2.7', '2026-12-24 14:00:35', NULL, 'root', '2125-07-18 14:00:35');
INSERT INTO public.token_auth_history VALUES (8, 'OzwCwdAOdgZHuGha1N7XYw', 'bot-hub', 'service', NULL, NULL, 'read:all', NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_auth_history VALUES (9, 'hooYKxMRWv6z8hHzYItbeA', 'octo', 'session', NULL, NULL, 'read:all,user:token', NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, '2126-11-30 14:00:29');
INSERT INTO public.token_auth_history VALUES (10, '0sWjTqxBUJmi5sVKtf3nKw', 'dee', 'session', NULL, NULL, 'read:all,user:token', NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, '2126-11-30 14:00:31');
INSERT INTO public.token_auth_history VALUES (11, 'I652rCCyjwU3BnHWm9PMcQ', 'ada', 'internal', NULL, 'lTOCAlsnWr3bHyC7OgH98w', 'read:all', 'portal', '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, '2126-11-30 14:00:34');
INSERT INTO public.token_auth_history VALUES (12, 'hy0xa-KdOOEHBMiP3I9BvA', 'ada', 'internal', NULL, '7lhSs20lg_ZKi8WasX8orA', 'read:all', 'portal', '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, '2126-11-30 14:00:34');
INSERT INTO public.token_auth_history VALUES (13, 'jF56ArdXhxvRBEzhIhV3CQ', 'ada', 'notebook', NULL, '0HzGZQxK72sIvau5M87cyQ', 'read:all', NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, '2126-11-30 14:00:35');
INSERT INTO public.token_auth_history VALUES (14, '3zdoIEEs7qhgqbAhiAQMcg', 'bot-ingest', 'internal', NULL, 'C0bX2L-mCIqBI_vEm1BImA', 'read:all', 'portal', '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, '2126-11-30 14:00:35');
INSERT INTO public.token_auth_history VALUES (15, 'oe4l_cgOY3yyI5QLbsFbHw', 'bea', 'user', 'main', NULL, 'read:all', NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_auth_history VALUES (16, 'lhxkyKFc3q0CFfVarUzEpA', 'cyd', 'user', 'main', NULL, 'read:all', NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_auth_history VALUES (17, 'oNucD4xCyPocbl0h5HaFbg', 'leaving', 'user', 'main', NULL, 'read:all', NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_auth_history VALUES (18, 'EyQJOc55M0BifwPWMakBbA', 'bea', 'notebook', NULL, 'Q5OCh5RcsBBPjsD5s3mnzQ', 'read:all,user:token', NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, 'root', '2125-07-18 14:00:35');
INSERT INTO public.token_auth_history VALUES (19, '2N3fKW0vPxrumesxSLWczA', 'd.o_t', 'user', 'main', NULL, 'read:all', NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_auth_history VALUES (20, 'ejk4oHmgxk4OMoUj0QRdlA', 'ada', 'oidc', NULL, '7lhSs20lg_ZKi8WasX8orA', '', NULL, '192.0.2.7', '2026-12-24 14:00:36', 'wiki', NULL, '2126-11-30 14:00:34');
INSERT INTO public.token_change_history VALUES (1, 'hooYKxMRWv6z8hHzYItbeA', 'octo', 'session', NULL, NULL, 'read:all,user:token', NULL, '2126-11-30 14:00:29', 'octo', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:29', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (2, '0sWjTqxBUJmi5sVKtf3nKw', 'dee', 'session', NULL, NULL, 'read:all,user:token', NULL, '2126-11-30 14:00:31', 'dee', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:31', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (3, 'Rh5KIO0n-Wdwg7d9kYU_wg', 'root', 'session', NULL, NULL, 'admin:token,admin:userinfo,read:all,user:token,write:all', NULL, '2126-11-30 14:00:33', 'root', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:33', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (4, '7lhSs20lg_ZKi8WasX8orA', 'ada', 'session', NULL, NULL, 'read:all,user:token,write:all', NULL, '2126-11-30 14:00:34', 'ada', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:34', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (5, '2UFFydYvDRRcK4eMyAFLHQ', 'root', 'session', NULL, NULL, 'admin:token,admin:userinfo,read:all,user:token,write:all', NULL, '2126-11-30 14:00:35', 'root', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:35', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (6, 'lTOCAlsnWr3bHyC7OgH98w', 'ada', 'notebook', NULL, '7lhSs20lg_ZKi8WasX8orA', 'read:all,user:token,write:all', NULL, '2126-11-30 14:00:34', 'ada', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:35', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (7, 'I652rCCyjwU3BnHWm9PMcQ', 'ada', 'internal', NULL, 'lTOCAlsnWr3bHyC7OgH98w', 'read:all', 'portal', '2126-11-30 14:00:34', 'ada', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:35', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (8, 'hy0xa-KdOOEHBMiP3I9BvA', 'ada', 'internal', NULL, '7lhSs20lg_ZKi8WasX8orA', 'read:all', 'portal', '2126-11-30 14:00:34', 'ada', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:35', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (9, '0HzGZQxK72sIvau5M87cyQ', 'ada', 'user', 'laptop', NULL, 'read:all,write:all', NULL, NULL, 'ada', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:35', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (10, 'jF56ArdXhxvRBEzhIhV3CQ', 'ada', 'notebook', NULL, '0HzGZQxK72sIvau5M87cyQ', 'read:all,write:all', NULL, '2126-11-30 14:00:35', 'ada', 'create', NULL, NULL, NULL, '2001:db8::7', '2026-12-24 14:00:35', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (11, '0HzGZQxK72sIvau5M87cyQ', 'ada', 'user', 'portátil, "李"', NULL, 'read:all', NULL, '2200-01-01 00:00:00', 'root', 'edit', 'laptop', 'read:all,write:all', NULL, '192.0.2.7', '2026-12-24 14:00:35', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (12, 'jF56ArdXhxvRBEzhIhV3CQ', 'ada', 'notebook', NULL, '0HzGZQxK72sIvau5M87cyQ', 'read:all', NULL, '2126-11-30 14:00:35', 'root', 'edit', NULL, 'read:all,write:all', NULL, '192.0.2.7', '2026-12-24 14:00:35', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (13, 'C0bX2L-mCIqBI_vEm1BImA', 'bot-ingest', 'service', NULL, NULL, 'read:all', NULL, NULL, 'root', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:35', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (14, '3zdoIEEs7qhgqbAhiAQMcg', 'bot-ingest', 'internal', NULL, 'C0bX2L-mCIqBI_vEm1BImA', 'read:all', 'portal', '2126-11-30 14:00:35', 'bot-ingest', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:35', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (15, 'oe4l_cgOY3yyI5QLbsFbHw', 'bea', 'user', 'main', NULL, 'read:all', NULL, NULL, 'root', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:35', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (16, 'lhxkyKFc3q0CFfVarUzEpA', 'cyd', 'user', 'main', NULL, 'read:all', NULL, NULL, 'root', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:35', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (17, 'dXMskk32H-R_whlAR614RA', 'frozen', 'user', 'main', NULL, 'read:all', NULL, NULL, 'root', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:35', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (18, 'oNucD4xCyPocbl0h5HaFbg', 'leaving', 'user', 'main', NULL, 'read:all', NULL, NULL, 'root', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:35', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (19, 'FW4AfIsSge8o_phV94-Hpg', 'gone', 'user', 'main', NULL, 'read:all', NULL, NULL, 'root', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:35', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (20, 'FW4AfIsSge8o_phV94-Hpg', 'gone', 'user', 'main', NULL, 'read:all', NULL, NULL, 'root', 'revoke', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:35', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (21, 'Q5OCh5RcsBBPjsD5s3mnzQ', 'bea', 'session', NULL, '2UFFydYvDRRcK4eMyAFLHQ', 'read:all,user:token', NULL, '2125-07-18 14:00:35', 'root', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:35', NULL, 'root', NULL);
INSERT INTO public.token_change_history VALUES (22, 'EyQJOc55M0BifwPWMakBbA', 'bea', 'notebook', NULL, 'Q5OCh5RcsBBPjsD5s3mnzQ', 'read:all,user:token', NULL, '2125-07-18 14:00:35', 'bea', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:35', NULL, 'root', 'root');
INSERT INTO public.token_change_history VALUES (23, '2N3fKW0vPxrumesxSLWczA', 'd.o_t', 'user', 'main', NULL, 'read:all', NULL, NULL, 'root', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (24, 'LMqmTfdI_0sUOrPfzcV1cQ', 'deleted', 'user', 'main', NULL, 'read:all', NULL, NULL, 'root', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (25, 'LMqmTfdI_0sUOrPfzcV1cQ', 'deleted', 'user', 'main', NULL, 'read:all', NULL, NULL, 'root', 'revoke', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (26, 'OzwCwdAOdgZHuGha1N7XYw', 'bot-hub', 'service', NULL, NULL, 'read:all', NULL, NULL, 'root', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (27, 'T-xxtUC6fy0jGrZTV9toGw', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service0', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (28, 'NTXtJlonLR97iMFX6oU96w', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service1', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (29, '5clsjWLtrf1HSYbgEsGboA', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service2', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (30, 'p-AsHBgy-yAyI1E8YbC71Q', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service3', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (31, 'J8gAeRcCSdCIVxbG1V_HQQ', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service4', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (32, 'Czkl1VlakDvoKu_rIuf33Q', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service5', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (33, 'TQNHceHdZ1RhEsZANaRyYQ', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service6', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (34, 'GNnMkCzE3HtkxjmVW34xxw', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service7', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (35, 'pkN9NWGjUYyttQkzBBjz7Q', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service8', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (36, 'ceYjMEtDZB07Fq5i1CVpcg', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service9', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (37, 'O-lVnMPHygUGhv12Ed6Rfw', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service10', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (38, 'WwQ2s2c5Mt3btXHk6MFHdA', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service11', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (39, 'rQrgnDqxY508dVx-WTxgvQ', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service12', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (40, '8ldaeyIiShMksFveCMR3Mw', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service13', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (41, 'fm7Zdatzvcyod34md72VIQ', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service14', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (42, 'ZG4HUPCXUQUtTTxGScFWrQ', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service15', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (43, 'kS3DPNzZaSa2InMCsH2M_g', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service16', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (44, 'yd9FwimlHd5yZps-bqat6w', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service17', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (45, '1RRWneI7pMex59zU_BZ71g', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service18', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (46, 'MXAPryzxDiuWVYXDjrvCww', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service19', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (47, 'p8-UAVXs9owFhwcxnP0Aig', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service20', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (48, 'zIHN8Ukk-YHs26WB_Mu2Yw', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service21', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (49, '8OCDIKPjhsc8Nc6cDGJf3Q', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service22', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (50, 'q3N4YLwzK2zYYSmnoq4ohg', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service23', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (51, 'ZKtvFI4ebTuxiC8aEN-TaA', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service24', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (52, '_e2J83szIPmMndOtZXw5lQ', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service25', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (53, 'wnqRYPyAbevNxfso2glCrw', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service26', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (54, 'VoZcR6VqMCWjuth4d15cKA', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service27', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (55, 'ZfTgae05C0wCjDgcUA-R7A', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service28', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (56, 'DFCNeEOvhM2CmGs9xfIsdw', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service29', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (57, 'DPr-meTZPJRdQow_0YqDZg', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service30', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (58, 'Je8qtrqHU6XS1BVmez2RJQ', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service31', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (59, 'SiXi6-iUyARm1nR6w6PaNg', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service32', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (60, 'bPNP4CtasP-vY5zw08fORw', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service33', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (61, 'ZzFHeOIoffmFLQhVcepYlw', 'bot-hub', 'internal', NULL, 'OzwCwdAOdgZHuGha1N7XYw', '', 'service34', '2126-11-30 14:00:36', 'bot-hub', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (62, 'ejk4oHmgxk4OMoUj0QRdlA', 'ada', 'oidc', NULL, '7lhSs20lg_ZKi8WasX8orA', '', NULL, '2126-11-30 14:00:34', 'ada', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-24 14:00:36', 'wiki', NULL, NULL);
SELECT pg_catalog.setval('public.admin_action_id_seq', 10, true);
SELECT pg_catalog.setval('public.admin_history_id_seq', 3, true);
SELECT pg_catalog.setval('public.token_auth_history_id_seq', 20, true);
SELECT pg_catalog.setval('public.token_change_history_id_seq', 62, true);
ALTER TABLE ONLY public.admin_action
    ADD CONSTRAINT admin_action_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.admin_history
    ADD CONSTRAINT admin_history_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.admin
    ADD CONSTRAINT admin_pkey PRIMARY KEY (username);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.allocated_id
    ADD CONSTRAINT allocated_id_counter_id_key UNIQUE (counter, id);
ALTER TABLE ONLY public.allocated_id
    ADD CONSTRAINT allocated_id_pkey PRIMARY KEY (counter, name);
ALTER TABLE ONLY public.gafaelfawr_binding
    ADD CONSTRAINT gafaelfawr_binding_pkey PRIMARY KEY (username, provider);
ALTER TABLE ONLY public.gafaelfawr_child
    ADD CONSTRAINT gafaelfawr_child_pkey PRIMARY KEY (child);
ALTER TABLE ONLY public.gafaelfawr_oidc_client
    ADD CONSTRAINT gafaelfawr_oidc_client_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.gafaelfawr_recent_use
    ADD CONSTRAINT gafaelfawr_recent_use_pkey PRIMARY KEY (visitor);
ALTER TABLE ONLY public.id_counter
    ADD CONSTRAINT id_counter_pkey PRIMARY KEY (counter);
ALTER TABLE ONLY public.subtoken
    ADD CONSTRAINT subtoken_pkey PRIMARY KEY (child);
ALTER TABLE ONLY public.token_auth_history
    ADD CONSTRAINT token_auth_history_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.token_change_history
    ADD CONSTRAINT token_change_history_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.token
    ADD CONSTRAINT token_pkey PRIMARY KEY (token);
ALTER TABLE ONLY public.token
    ADD CONSTRAINT token_username_token_name_key UNIQUE (username, token_name);
CREATE INDEX admin_action_by_time ON public.admin_action USING btree (event_time, id);
CREATE INDEX admin_history_by_time ON public.admin_history USING btree (event_time, id);
CREATE INDEX gafaelfawr_child_by_purpose ON public.gafaelfawr_child USING btree (parent, purpose, expires, created);
CREATE INDEX gafaelfawr_recent_use_by_time ON public.gafaelfawr_recent_use USING btree (logged);
CREATE INDEX subtoken_by_parent ON public.subtoken USING btree (parent);
CREATE INDEX token_auth_history_by_parent ON public.token_auth_history USING btree (parent) WHERE (parent IS NOT NULL);
CREATE INDEX token_auth_history_by_time ON public.token_auth_history USING btree (event_time, id);
CREATE INDEX token_auth_history_by_token ON public.token_auth_history USING btree (token, event_time, id);
CREATE INDEX token_auth_history_by_username ON public.token_auth_history USING btree (username, event_time, id);
CREATE INDEX token_by_expiry ON public.token USING btree (expires) WHERE (expires IS NOT NULL);
CREATE INDEX token_by_username ON public.token USING btree (username, token_type);
CREATE INDEX token_change_history_by_parent ON public.token_change_history USING btree (parent) WHERE (parent IS NOT NULL);
CREATE INDEX token_change_history_by_time ON public.token_change_history USING btree (event_time, id);
CREATE INDEX token_change_history_by_token ON public.token_change_history USING btree (token, event_time, id);
CREATE INDEX token_change_history_by_username ON public.token_change_history USING btree (username, event_time, id);
ALTER TABLE ONLY public.gafaelfawr_child
    ADD CONSTRAINT gafaelfawr_child_child_fkey FOREIGN KEY (child) REFERENCES public.token(token) ON DELETE CASCADE;
ALTER TABLE ONLY public.subtoken
    ADD CONSTRAINT subtoken_child_fkey FOREIGN KEY (child) REFERENCES public.token(token) ON DELETE CASCADE;
ALTER TABLE ONLY public.subtoken
    ADD CONSTRAINT subtoken_parent_fkey FOREIGN KEY (parent) REFERENCES public.token(token) ON DELETE SET NULL;
