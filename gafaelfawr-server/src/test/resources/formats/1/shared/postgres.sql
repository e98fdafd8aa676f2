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
CREATE TABLE public.gafaelfawr_schema (
    version integer NOT NULL
);
CREATE TABLE public.id_counter (
    counter text NOT NULL,
    next bigint NOT NULL
);
CREATE TABLE public.oidc_client (
    id text NOT NULL,
    secret_sha256 text NOT NULL,
    return_uri text NOT NULL,
    required_scopes text NOT NULL,
    description text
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
    client character varying(64),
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
    client character varying(64),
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
    client character varying(64),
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
INSERT INTO public.admin_action VALUES (1, 'freeze_account', 'frozen', 'Lost a laptop', 'root', NULL, '192.0.2.7', '2026-12-23 06:35:16');
INSERT INTO public.admin_action VALUES (2, 'edit_account', 'leaving', 'Visitor; expires 2200-01-01T00:00:00Z', 'root', NULL, '192.0.2.7', '2026-12-23 06:35:16');
INSERT INTO public.admin_action VALUES (3, 'begin_impersonation', 'bea', NULL, 'root', NULL, '192.0.2.7', '2026-12-23 06:35:16');
INSERT INTO public.admin_action VALUES (4, 'add_admin', 'ada', NULL, 'root', NULL, '192.0.2.7', '2026-12-23 06:35:17');
INSERT INTO public.admin_action VALUES (5, 'add_admin', 'bea', NULL, 'root', NULL, '192.0.2.7', '2026-12-23 06:35:17');
INSERT INTO public.admin_action VALUES (6, 'remove_admin', 'bea', NULL, 'root', NULL, '192.0.2.7', '2026-12-23 06:35:17');
INSERT INTO public.admin_action VALUES (7, 'set_quota_overrides', NULL, NULL, 'root', NULL, '192.0.2.7', '2026-12-23 06:35:17');
INSERT INTO public.admin_action VALUES (8, 'add_client', NULL, 'wiki', 'root', NULL, '192.0.2.7', '2026-12-23 06:35:17');
INSERT INTO public.admin_history VALUES (1, 'ada', 'add', 'root', '192.0.2.7', '2026-12-23 06:35:17', true);
INSERT INTO public.admin_history VALUES (2, 'bea', 'add', 'root', '192.0.2.7', '2026-12-23 06:35:17', true);
INSERT INTO public.admin_history VALUES (3, 'bea', 'remove', 'root', '192.0.2.7', '2026-12-23 06:35:17', true);
INSERT INTO public.alembic_version VALUES ('2feb306dd1ee');
INSERT INTO public.allocated_id VALUES ('uid', 'root', 3000000);
INSERT INTO public.allocated_id VALUES ('uid', 'ada', 3000001);
INSERT INTO public.allocated_id VALUES ('bot-uid', 'bot-ingest', 100000);
INSERT INTO public.allocated_id VALUES ('uid', 'cyd', 3000002);
INSERT INTO public.allocated_id VALUES ('uid', 'leaving', 3000003);
INSERT INTO public.gafaelfawr_schema VALUES (1);
INSERT INTO public.id_counter VALUES ('gid', 2000000);
INSERT INTO public.id_counter VALUES ('bot-uid', 100001);
INSERT INTO public.id_counter VALUES ('uid', 3000004);
INSERT INTO public.oidc_client VALUES ('wiki', 'v7kqVRcBoTkbj6qJKWmZNOPRisVhTsSMAVsIRYH-Qyc', 'https://wiki.example.org/callback', 'read:all', 'The wiki');
INSERT INTO public.subtoken VALUES ('o3xbkX88Cloqx4ZjPk341Q', '5u0kn07Bioa_zh9WaISxfA');
INSERT INTO public.subtoken VALUES ('FdLfZ1vs25XQ_91bPqujPA', 'o3xbkX88Cloqx4ZjPk341Q');
INSERT INTO public.subtoken VALUES ('WtFbHEYnYg8qoNs-KvWbpQ', '5u0kn07Bioa_zh9WaISxfA');
INSERT INTO public.subtoken VALUES ('ogx0PN9nmq-j2EP80XSM7Q', 'CeAWRbvCwoW7xlvSPN81CQ');
INSERT INTO public.subtoken VALUES ('CHTVQHU1HzjtFWlwdglZ-g', '_J5Ipl8g64A3iBNyHY0Afg');
INSERT INTO public.subtoken VALUES ('L_25UMs8CmdShQZByQA-dw', 'J8NtdDVh1tvi9RTcc8YDqg');
INSERT INTO public.subtoken VALUES ('51SWFRAW4kH-ZYz6TRRg7w', 'L_25UMs8CmdShQZByQA-dw');
INSERT INTO public.subtoken VALUES ('4usPUHkSWuiixR4T43NrLg', '5u0kn07Bioa_zh9WaISxfA');
INSERT INTO public.token VALUES ('cFr-Bs28ZOA2Ppi-tMVA8g', 'root', 'session', NULL, 'admin:token,admin:userinfo,read:all,user:token,write:all', NULL, '2026-12-23 06:35:13', '2026-12-23 06:35:13', '2126-11-29 06:35:13', NULL, NULL);
INSERT INTO public.token VALUES ('5u0kn07Bioa_zh9WaISxfA', 'ada', 'session', NULL, 'read:all,user:token,write:all', NULL, '2026-12-23 06:35:14', '2026-12-23 06:35:14', '2126-11-29 06:35:14', NULL, NULL);
INSERT INTO public.token VALUES ('J8NtdDVh1tvi9RTcc8YDqg', 'root', 'session', NULL, 'admin:token,admin:userinfo,read:all,user:token,write:all', NULL, '2026-12-23 06:35:16', '2026-12-23 06:35:16', '2126-11-29 06:35:16', NULL, NULL);
INSERT INTO public.token VALUES ('NlCiwrdzQn66eDwAh2pe5g', 'frozen', 'user', 'main', 'read:all', NULL, '2026-12-23 06:35:16', NULL, NULL, NULL, NULL);
INSERT INTO public.token VALUES ('o3xbkX88Cloqx4ZjPk341Q', 'ada', 'notebook', NULL, 'read:all,user:token,write:all', NULL, '2026-12-23 06:35:16', '2026-12-23 06:35:16', '2126-11-29 06:35:14', NULL, NULL);
INSERT INTO public.token VALUES ('CeAWRbvCwoW7xlvSPN81CQ', 'ada', 'user', 'portátil, "李"', 'read:all', NULL, '2026-12-23 06:35:16', '2026-12-23 06:35:16', '2200-01-01 00:00:00', NULL, NULL);
INSERT INTO public.token VALUES ('_J5Ipl8g64A3iBNyHY0Afg', 'bot-ingest', 'service', NULL, 'read:all', NULL, '2026-12-23 06:35:16', '2026-12-23 06:35:16', NULL, NULL, NULL);
INSERT INTO public.token VALUES ('L_25UMs8CmdShQZByQA-dw', 'bea', 'session', NULL, 'read:all,user:token', NULL, '2026-12-23 06:35:16', '2026-12-23 06:35:17', '2125-07-17 06:35:16', NULL, 'root');
INSERT INTO public.token VALUES ('FdLfZ1vs25XQ_91bPqujPA', 'ada', 'internal', NULL, 'read:all', 'portal', '2026-12-23 06:35:16', '2026-12-23 06:35:17', '2126-11-29 06:35:14', NULL, NULL);
INSERT INTO public.token VALUES ('WtFbHEYnYg8qoNs-KvWbpQ', 'ada', 'internal', NULL, 'read:all', 'portal', '2026-12-23 06:35:16', '2026-12-23 06:35:17', '2126-11-29 06:35:14', NULL, NULL);
INSERT INTO public.token VALUES ('ogx0PN9nmq-j2EP80XSM7Q', 'ada', 'notebook', NULL, 'read:all', NULL, '2026-12-23 06:35:16', '2026-12-23 06:35:17', '2126-11-29 06:35:16', NULL, NULL);
INSERT INTO public.token VALUES ('CHTVQHU1HzjtFWlwdglZ-g', 'bot-ingest', 'internal', NULL, 'read:all', 'portal', '2026-12-23 06:35:16', '2026-12-23 06:35:17', '2126-11-29 06:35:16', NULL, NULL);
INSERT INTO public.token VALUES ('25n7mrmc19sF4p2WGTnsdA', 'bea', 'user', 'main', 'read:all', NULL, '2026-12-23 06:35:16', '2026-12-23 06:35:17', NULL, NULL, NULL);
INSERT INTO public.token VALUES ('muwql2pZS86M5EZrSkHp5g', 'cyd', 'user', 'main', 'read:all', NULL, '2026-12-23 06:35:16', '2026-12-23 06:35:17', NULL, NULL, NULL);
INSERT INTO public.token VALUES ('3SGdyKEwmUwQ-dHoBOcqew', 'leaving', 'user', 'main', 'read:all', NULL, '2026-12-23 06:35:16', '2026-12-23 06:35:17', NULL, NULL, NULL);
INSERT INTO public.token VALUES ('51SWFRAW4kH-ZYz6TRRg7w', 'bea', 'notebook', NULL, 'read:all,user:token', NULL, '2026-12-23 06:35:17', '2026-12-23 06:35:17', '2125-07-17 06:35:16', NULL, 'root');
INSERT INTO public.token VALUES ('4usPUHkSWuiixR4T43NrLg', 'ada', 'oidc', NULL, '', NULL, '2026-12-23 06:35:17', '2026-12-23 06:35:17', '2126-11-29 06:35:14', 'wiki', NULL);
INSERT INTO public.token_auth_history VALUES (1, 'cFr-Bs28ZOA2Ppi-tMVA8g', 'root', 'session', NULL, NULL, 'admin:token,admin:userinfo,read:all,user:token,write:all', NULL, '192.0.2.7', '2026-12-23 06:35:13', NULL, NULL, '2126-11-29 06:35:13');
INSERT INTO public.token_auth_history VALUES (2, '5u0kn07Bioa_zh9WaISxfA', 'ada', 'session', NULL, NULL, 'read:all,user:token,write:all', NULL, '192.0.2.7', '2026-12-23 06:35:14', NULL, NULL, '2126-11-29 06:35:14');
INSERT INTO public.token_auth_history VALUES (3, 'J8NtdDVh1tvi9RTcc8YDqg', 'root', 'session', NULL, NULL, 'admin:token,admin:userinfo,read:all,user:token,write:all', NULL, '192.0.2.7', '2026-12-23 06:35:16', NULL, NULL, '2126-11-29 06:35:16');
INSERT INTO public.token_auth_history VALUES (4, 'o3xbkX88Cloqx4ZjPk341Q', 'ada', 'notebook', NULL, '5u0kn07Bioa_zh9WaISxfA', 'read:all,user:token,write:all', NULL, '192.0.2.7', '2026-12-23 06:35:16', NULL, NULL, '2126-11-29 06:35:14');
INSERT INTO public.token_auth_history VALUES (5, 'CeAWRbvCwoW7xlvSPN81CQ', 'ada', 'user', 'portátil, "李"', NULL, 'read:all,write:all', NULL, '2001:db8::7', '2026-12-23 06:35:16', NULL, NULL, NULL);
INSERT INTO public.token_auth_history VALUES (6, '_J5Ipl8g64A3iBNyHY0Afg', 'bot-ingest', 'service', NULL, NULL, 'read:all', NULL, '192.0.2.7', '2026-12-23 06:35:16', NULL, NULL, NULL);
INSERT INTO public.token_auth_history VALUES (7, 'L_25UMs8CmdShQZByQA-dw', 'bea', 'session', NULL, 'J8NtdDVh1tvi9RTcc8YDqg', 'read:all,user:token', NULL, '192.0.2.7', '2026-12-23 06:35:17', NULL, 'root', '2125-07-17 06:35:16');
INSERT INTO public.token_auth_history VALUES (8, 'FdLfZ1vs25XQ_91bPqujPA', 'ada', 'internal', NULL, 'o3xbkX88Cloqx4ZjPk341Q', 'read:all', 'portal', '192.0.2.7', '2026-12-23 06:35:17', NULL, NULL, '2126-11-29 06:35:14');
INSERT INTO public.token_auth_history VALUES (9, 'WtFbHEYnYg8qoNs-KvWbpQ', 'ada', 'internal', NULL, '5u0kn07Bioa_zh9WaISxfA', 'read:all', 'portal', '192.0.2.7', '2026-12-23 06:35:17', NULL, NULL, '2126-11-29 06:35:14');
INSERT INTO public.token_auth_history VALUES (10, 'ogx0PN9nmq-j2EP80XSM7Q', 'ada', 'notebook', NULL, 'CeAWRbvCwoW7xlvSPN81CQ', 'read:all', NULL, '192.0.2.7', '2026-12-23 06:35:17', NULL, NULL, '2126-11-29 06:35:16');
INSERT INTO public.token_auth_history VALUES (11, 'CHTVQHU1HzjtFWlwdglZ-g', 'bot-ingest', 'internal', NULL, '_J5Ipl8g64A3iBNyHY0Afg', 'read:all', 'portal', '192.0.2.7', '2026-12-23 06:35:17', NULL, NULL, '2126-11-29 06:35:16');
INSERT INTO public.token_auth_history VALUES (12, '25n7mrmc19sF4p2WGTnsdA', 'bea', 'user', 'main', NULL, 'read:all', NULL, '192.0.2.7', '2026-12-23 06:35:17', NULL, NULL, NULL);
INSERT INTO public.token_auth_history VALUES (13, 'muwql2pZS86M5EZrSkHp5g', 'cyd', 'user', 'main', NULL, 'read:all', NULL, '192.0.2.7', '2026-12-23 06:35:17', NULL, NULL, NULL);
INSERT INTO public.token_auth_history VALUES (14, '3SGdyKEwmUwQ-dHoBOcqew', 'leaving', 'user', 'main', NULL, 'read:all', NULL, '192.0.2.7', '2026-12-23 06:35:17', NULL, NULL, NULL);
INSERT INTO public.token_auth_history VALUES (15, '51SWFRAW4kH-ZYz6TRRg7w', 'bea', 'notebook', NULL, 'L_25UMs8CmdShQZByQA-dw', 'read:all,user:token', NULL, '192.0.2.7', '2026-12-23 06:35:17', NULL, 'root', '2125-07-17 06:35:16');
INSERT INTO public.token_auth_history VALUES (16, '4usPUHkSWuiixR4T43NrLg', 'ada', 'oidc', NULL, '5u0kn07Bioa_zh9WaISxfA', '', NULL, '192.0.2.7', '2026-12-23 06:35:17', 'wiki', NULL, '2126-11-29 06:35:14');
INSERT INTO public.token_change_history VALUES (1, 'cFr-Bs28ZOA2Ppi-tMVA8g', 'root', 'session', NULL, NULL, 'admin:token,admin:userinfo,read:all,user:token,write:all', NULL, '2126-11-29 06:35:13', 'root', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-23 06:35:13', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (2, '5u0kn07Bioa_zh9WaISxfA', 'ada', 'session', NULL, NULL, 'read:all,user:token,write:all', NULL, '2126-11-29 06:35:14', 'ada', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-23 06:35:14', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (3, 'J8NtdDVh1tvi9RTcc8YDqg', 'root', 'session', NULL, NULL, 'admin:token,admin:userinfo,read:all,user:token,write:all', NULL, '2126-11-29 06:35:16', 'root', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-23 06:35:16', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (4, 'o3xbkX88Cloqx4ZjPk341Q', 'ada', 'notebook', NULL, '5u0kn07Bioa_zh9WaISxfA', 'read:all,user:token,write:all', NULL, '2126-11-29 06:35:14', 'ada', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-23 06:35:16', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (5, 'FdLfZ1vs25XQ_91bPqujPA', 'ada', 'internal', NULL, 'o3xbkX88Cloqx4ZjPk341Q', 'read:all', 'portal', '2126-11-29 06:35:14', 'ada', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-23 06:35:16', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (6, 'WtFbHEYnYg8qoNs-KvWbpQ', 'ada', 'internal', NULL, '5u0kn07Bioa_zh9WaISxfA', 'read:all', 'portal', '2126-11-29 06:35:14', 'ada', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-23 06:35:16', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (7, 'CeAWRbvCwoW7xlvSPN81CQ', 'ada', 'user', 'laptop', NULL, 'read:all,write:all', NULL, NULL, 'ada', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-23 06:35:16', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (8, 'ogx0PN9nmq-j2EP80XSM7Q', 'ada', 'notebook', NULL, 'CeAWRbvCwoW7xlvSPN81CQ', 'read:all,write:all', NULL, '2126-11-29 06:35:16', 'ada', 'create', NULL, NULL, NULL, '2001:db8::7', '2026-12-23 06:35:16', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (9, 'CeAWRbvCwoW7xlvSPN81CQ', 'ada', 'user', 'portátil, "李"', NULL, 'read:all', NULL, '2200-01-01 00:00:00', 'root', 'edit', 'laptop', 'read:all,write:all', NULL, '192.0.2.7', '2026-12-23 06:35:16', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (10, 'ogx0PN9nmq-j2EP80XSM7Q', 'ada', 'notebook', NULL, 'CeAWRbvCwoW7xlvSPN81CQ', 'read:all', NULL, '2126-11-29 06:35:16', 'root', 'edit', NULL, 'read:all,write:all', NULL, '192.0.2.7', '2026-12-23 06:35:16', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (11, '_J5Ipl8g64A3iBNyHY0Afg', 'bot-ingest', 'service', NULL, NULL, 'read:all', NULL, NULL, 'root', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-23 06:35:16', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (12, 'CHTVQHU1HzjtFWlwdglZ-g', 'bot-ingest', 'internal', NULL, '_J5Ipl8g64A3iBNyHY0Afg', 'read:all', 'portal', '2126-11-29 06:35:16', 'bot-ingest', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-23 06:35:16', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (13, '25n7mrmc19sF4p2WGTnsdA', 'bea', 'user', 'main', NULL, 'read:all', NULL, NULL, 'root', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-23 06:35:16', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (14, 'muwql2pZS86M5EZrSkHp5g', 'cyd', 'user', 'main', NULL, 'read:all', NULL, NULL, 'root', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-23 06:35:16', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (15, 'NlCiwrdzQn66eDwAh2pe5g', 'frozen', 'user', 'main', NULL, 'read:all', NULL, NULL, 'root', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-23 06:35:16', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (16, '3SGdyKEwmUwQ-dHoBOcqew', 'leaving', 'user', 'main', NULL, 'read:all', NULL, NULL, 'root', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-23 06:35:16', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (17, 'ny0fXdFCIHk5HmphyzGdVw', 'gone', 'user', 'main', NULL, 'read:all', NULL, NULL, 'root', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-23 06:35:16', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (18, 'ny0fXdFCIHk5HmphyzGdVw', 'gone', 'user', 'main', NULL, 'read:all', NULL, NULL, 'root', 'revoke', NULL, NULL, NULL, '192.0.2.7', '2026-12-23 06:35:16', NULL, NULL, NULL);
INSERT INTO public.token_change_history VALUES (19, 'L_25UMs8CmdShQZByQA-dw', 'bea', 'session', NULL, 'J8NtdDVh1tvi9RTcc8YDqg', 'read:all,user:token', NULL, '2125-07-17 06:35:16', 'root', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-23 06:35:16', NULL, 'root', NULL);
INSERT INTO public.token_change_history VALUES (20, '51SWFRAW4kH-ZYz6TRRg7w', 'bea', 'notebook', NULL, 'L_25UMs8CmdShQZByQA-dw', 'read:all,user:token', NULL, '2125-07-17 06:35:16', 'bea', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-23 06:35:17', NULL, 'root', 'root');
INSERT INTO public.token_change_history VALUES (21, '4usPUHkSWuiixR4T43NrLg', 'ada', 'oidc', NULL, '5u0kn07Bioa_zh9WaISxfA', '', NULL, '2126-11-29 06:35:14', 'ada', 'create', NULL, NULL, NULL, '192.0.2.7', '2026-12-23 06:35:17', 'wiki', NULL, NULL);
SELECT pg_catalog.setval('public.admin_action_id_seq', 8, true);
SELECT pg_catalog.setval('public.admin_history_id_seq', 3, true);
SELECT pg_catalog.setval('public.token_auth_history_id_seq', 16, true);
SELECT pg_catalog.setval('public.token_change_history_id_seq', 21, true);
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
ALTER TABLE ONLY public.id_counter
    ADD CONSTRAINT id_counter_pkey PRIMARY KEY (counter);
ALTER TABLE ONLY public.oidc_client
    ADD CONSTRAINT oidc_client_pkey PRIMARY KEY (id);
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
ALTER TABLE ONLY public.subtoken
    ADD CONSTRAINT subtoken_child_fkey FOREIGN KEY (child) REFERENCES public.token(token) ON DELETE CASCADE;
ALTER TABLE ONLY public.subtoken
    ADD CONSTRAINT subtoken_parent_fkey FOREIGN KEY (parent) REFERENCES public.token(token) ON DELETE SET NULL;
