BEGIN TRANSACTION;
CREATE TABLE admin (
  username TEXT PRIMARY KEY
);
INSERT INTO "admin" VALUES('root');
INSERT INTO "admin" VALUES('ada');
CREATE TABLE admin_action (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  action TEXT NOT NULL,
  username TEXT,
  detail TEXT,
  actor TEXT NOT NULL,
  actor_impersonator TEXT,
  ip_address TEXT,
  event_time TEXT NOT NULL
);
INSERT INTO "admin_action" VALUES(1,'freeze_account','frozen','Lost a laptop','root',NULL,'4:c0000207','2026-12-23 06:34:59');
INSERT INTO "admin_action" VALUES(2,'edit_account','leaving','Visitor; expires 2200-01-01T00:00:00Z','root',NULL,'4:c0000207','2026-12-23 06:34:59');
INSERT INTO "admin_action" VALUES(3,'begin_impersonation','bea',NULL,'root',NULL,'4:c0000207','2026-12-23 06:34:59');
INSERT INTO "admin_action" VALUES(4,'add_admin','ada',NULL,'root',NULL,'4:c0000207','2026-12-23 06:35:00');
INSERT INTO "admin_action" VALUES(5,'add_admin','bea',NULL,'root',NULL,'4:c0000207','2026-12-23 06:35:00');
INSERT INTO "admin_action" VALUES(6,'remove_admin','bea',NULL,'root',NULL,'4:c0000207','2026-12-23 06:35:00');
INSERT INTO "admin_action" VALUES(7,'set_quota_overrides',NULL,NULL,'root',NULL,'4:c0000207','2026-12-23 06:35:00');
INSERT INTO "admin_action" VALUES(8,'add_client',NULL,'wiki','root',NULL,'4:c0000207','2026-12-23 06:35:00');
CREATE TABLE admin_history (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  username TEXT NOT NULL,
  action TEXT NOT NULL,
  actor TEXT NOT NULL,
  ip_address TEXT NOT NULL,
  event_time TEXT NOT NULL,
  mirrored BOOLEAN
);
INSERT INTO "admin_history" VALUES(1,'ada','add','root','4:c0000207','2026-12-23 06:35:00',1);
INSERT INTO "admin_history" VALUES(2,'bea','add','root','4:c0000207','2026-12-23 06:35:00',1);
INSERT INTO "admin_history" VALUES(3,'bea','remove','root','4:c0000207','2026-12-23 06:35:00',1);
CREATE TABLE allocated_id (
  counter TEXT NOT NULL,
  name TEXT NOT NULL,
  id BIGINT NOT NULL,
  PRIMARY KEY (counter, name),
  UNIQUE (counter, id)
);
INSERT INTO "allocated_id" VALUES('uid','root',3000000);
INSERT INTO "allocated_id" VALUES('uid','ada',3000001);
INSERT INTO "allocated_id" VALUES('bot-uid','bot-ingest',100000);
INSERT INTO "allocated_id" VALUES('uid','cyd',3000002);
INSERT INTO "allocated_id" VALUES('uid','leaving',3000003);
CREATE TABLE gafaelfawr_schema (
  version INTEGER NOT NULL
);
INSERT INTO "gafaelfawr_schema" VALUES(1);
CREATE TABLE id_counter (
  counter TEXT PRIMARY KEY,
  next BIGINT NOT NULL
);
INSERT INTO "id_counter" VALUES('uid',3000004);
INSERT INTO "id_counter" VALUES('bot-uid',100001);
INSERT INTO "id_counter" VALUES('gid',2000000);
CREATE TABLE oidc_client (
  id TEXT PRIMARY KEY,
  secret_sha256 TEXT NOT NULL,
  return_uri TEXT NOT NULL,
  required_scopes TEXT NOT NULL,
  description TEXT
);
INSERT INTO "oidc_client" VALUES('wiki','c0GtgBJtp-NAvaqY6FrxwtEuerbESEcFiBVDjEqPV-4','https://wiki.example.org/callback','read:all','The wiki');
CREATE TABLE record (
  key TEXT NOT NULL PRIMARY KEY,
  value TEXT NOT NULL,
  expires INTEGER
);
INSERT INTO "record" VALUES('setting:session-secret','Izorbp6k7tlXc57ziTiN9xC80Ye2HsmIZxpb5vuUGhA=',NULL);
INSERT INTO "record" VALUES('setting:signing-key','-----BEGIN PRIVATE KEY-----
MIIEvQIBADANBgkqhkiG9w0BAQEFAASCBKcwggSjAgEAAoIBAQDCf2E8W3yZB3OW
PBKWEt+hYxsgCMMnnxdbNRsE+4YfMhy3CYy0sYnc4CJz8X0JU4HdymDd4TXufL+e
/v9xmLLn5liXdIFXUKhu8z4jn196FFjl374JjhUl06aJKEIGdLv0wMa1uN/BA9SP
6WOQn0oVn8pf+hCXOJ1aVL61OfPfnVoJh7RuZGZ/+VgZzRrDukEbm8hunXNVOIxH
Kj1UFxTjkFQu/VQYhmdbbbynKU9NifNBcPuGzjcnDU4Dbc4g1HN/o6vY7MVz7n4T
xHyxyFMRebp0jpQFLFYOGnIam6eZXqzlP6h+0vYVwE1FHT3nV7w6rYrJGRjuKhQa
JR5wRFprAgMBAAECggEAH6gRlfwtWqT1VxGzqWcsrJJlEwDfbrP8s7TVjyk3KnMC
wcyVRmsSeCJSST0YGlapWlrltZzBz+17AjBujY6Kfqclv+T6ZlFI+4yuDlM9fDES
n7ub1+dJzDcs3Gxyg/rSWs2uVLE2A1mRv9NUssXSY5RMoUl3aNLnUuax3EJbTgeq
qfWqaO09yxIlJwqe7HFw3V5VUYYxy3EvNLYNE/u+SWqVi5z4nULm9YBwhmQzkmxy
jNFcMuUMjLcEqR6KdBZNMU4L0ve/s6EQNIOLYpwQlAc8OyJ/G3jWq5ep2YsoklBg
uOLPY6esFOj+M7hkI2WomIirw0UpeovLoA6XhylfcQKBgQDyx+UoamMCtS4udOIV
x0RUYY8H9K7I96eG0oN2GjeEkuUWDspmAzxjZ3GDbjHv2aML8bnqBApE+ViSJqxM
Yrox79xoQ+Amp6kVfECFvfdvkPEJKTbUwHvPhMaLlLtuX4BkQZSStfSDW32cynS6
/RF0dMI/kKt0Xyc6O2uz6/OukQKBgQDNFne8F7m5xG9oIHMWEHrF87I3f3OvCsnN
Becto794QXLAoo99uSyWLE+QygnhptYySradstCRMJF9R65u8Jd2o2RwPb6yjG4F
GHamut68Z4r2WS1VgLKqhHzgkfCCLntP+xstPr/nJ+GJREHBop7a6w9k5sRyje69
QABlnWavOwKBgH6IuqHW2OW3YmtqFc99/NnxwudFmrc5hEHbhBLQ1TCukuFtMgX7
F8VDS8FRdItqpfT6togGNQf/4S7DIzfomNygBAL/pVrgNVryWHqcKNMn+shoh6BY
9e6RaB2llg6Pjc4y8+mHFfpEe/J0/mPas/c7R2Zz0ziiw0IxaA/tISNRAoGBAL0P
+VFsjcqzTACx6WZtysCx55lB5WN4jpBy4KsySVCTBTaQpbdA/dly/+Z6WqGrK8sx
FShLr/ooy/ayHhwnr3mvJuhSA3qV+ta3tqn9m1gUHAb+Lsyj2BFaEcT0xMM+Fm+l
DWiocECog0IHqpbXU5p9F7PtCSyRq4TLe5IxiHgBAoGAJAuphiQTAasDAJGiRzbx
BTw6dSmAUeRF93s9w9cNPHELH0Em3MKOCitmfVmCzWPKIrgE+R43qmaRXMSWcAQL
em2jcTPGMbMrrrKrEeRfDYvjhjPv200CALkYMr8b+s6ks+/3I5PgfubwNA35mBtX
qBBbigv9Pm6nUrQrzUmDiEg=
-----END PRIVATE KEY-----',NULL);
INSERT INTO "record" VALUES('setting:server-url','http://127.0.0.1:39733',NULL);
INSERT INTO "record" VALUES('link:i_8ECyEkT-dsh8mHoQ-HHxh8LotTLsooOi5LJONhEMs','gAAAAABrK2uPUAWWI-WoPF7wgkyKelaiuNvAC0nPB_319Fcj_-BO7oaznXOfj0Iz-1UAIwbeU5t7gv52qDKfmc8iEGwBxBqwgQU0-Y_KXWOW9ZE5wxzdBV4z9G6sbtVkHDQLr5T0vgSY7vRpiNe-ytIf81VoOrQkouHZbqBfp4CIBeSXFHB3RbZlyIlLgXDiCiFRdSWhQy8atTM6DnGnxmamPQRiVFNaLw==',1798008595000);
INSERT INTO "record" VALUES('token:O5_bJ6gCZqHCCWTK4V7r8w','gAAAAABrK2uQIcN0x0yRfe2vdWMsGFNyVoeuFGbu1bNqBHpHQ9CW-wC6gzS2C0rL0EZdhWipQ5j8EsdGPGs9Eb3YXNtjTjiYE7VK2BGCtB20Smv38OsDVc5eJfAKkoCVed4eDqE12HkO94yoD8lFivAvqLMri1vlMRH4Yzu3WBPsqx8siNN_nlJZOPNtb8UdxkOgyjzllo2mqDKWdL7nm2z5kP0upiaPSKnOp9iWmPFEyVyRDwD6yO75VaoYdYw1cRd5f3RniE2lY7X84EGLsCD3JErcQilG7nInK0x_Kd0B3hdDtqin6WvKedT09hqlMvNF1Ny9CbZA_kic-gI6BCrrBNX2O8Loucz7D56VvQdzGDm0uI9zXZeDWIHJ3QsT6KpSeh1x3Fjp',4951607696000);
INSERT INTO "record" VALUES('token:fl_-lTTjV9VQg8gKDqzz1A','gAAAAABrK2uSK9_jYiTONNw4pNMRHw3GV-74CF6CLX1fQ-jKj8Wns9oaKhvROpOFOgPQ1F9vLdGaJKlrG49lEaGfX32OE3K4lDoP05xDl1k-_QGhbrkRLHEuNf1tK-ZR4G3w10Xl6BqyyBNvMzE0sRfaSGzOALy-zXl-u15RiRuIUBZOag9kekwAZEQpnyU1saczFNcbnKPk1GvQ-RtctBhM-s4VszF7QB8uLfLs4SsfnH_2chYVxgkqW_4QC8j_yLSIpQmxQJuPnrGvDuU1NE6eIHilfoSs_oFAvR3I3YrD8UW-gRxAyYFAdW3-PURaDKOqagMU02_oh3ZeosSsxKOCPRsH4VzEaw==',4951607698000);
INSERT INTO "record" VALUES('token:zhXYcF12V9DdXxcz35ObJA','gAAAAABrK2uTZmwfSdwdIyeKbM2iMzsHO4cVvGNwMQaxzDek8s287DK0yj3Sh_NhqA5404e3av10-SG0lJe9ZrzOHwmf0NGJ22mAj8BJQNB-PC1ptqRuwhOXBZo0MYp9pEZobxaZZwiJBZvysV_waT1FTwiAEz0gb9Bvhh7NqK02s1QbJ77qljYqp2v9xOStC2I-XE7bVij3SjjWIaDol2QUiyQlPVZes8Pui7MmkkU083G1Gs3rVKNZnBIac1xY0FzYZ8PTFKnfeb06Gbyc1f3t1r4xefFmMliCc0rtkxqMMok97uRKBEQUDZUvo5cY98eoRcjPtduuynKtZylXbSOlmzuYkL_vYDkskVJcgNacHPZa8bhAIBaOSJv-HYhGoZhwoAF0yibo',4951607699000);
INSERT INTO "record" VALUES('token:Kb1aRHzGF-eOgl04fEr-bg','gAAAAABrK2uTaV_Vm5nT5Lv5b-dtikrNuIfPWHHY_T3jG7UVXiSseNlx_DGjvOVLn7acTlSMe5otLCtY0sH8q4J7Hy0kcUpPGYGjschzLvdcNlNln_UiSf86YVsNiqlNmJf2CHfdi3kyOrnjx4d4GPI283We_mEbUn8wIYLA6NLnbqCr8r5a6UG8VFWNsVLb0AdRIHnFe5sntCHmialAfWRTdcBuj75_wk5EvLAUPfmfA7XQZgt8ODIyQrZFBUHnrSONQoJh1a7TZXfMHOxEZQ5TVlybBhHpSnCnJg7faPryBNYjM-e25lSxeSoCI1xANhgyYM8BwcrA0OEZo4_b2IKCtwG6mAYQLQ==',4951607698000);
INSERT INTO "record" VALUES('token:aqAG_zXdFdMX4tTmNR1oog','gAAAAABrK2uTk9GiEvz9uH7QgxMKwKQB-_ACiq8u5LD8KhOfaqFl0qkg5sLWcaupJAnBAY9DpAfzShBC02wsizXL-VJXHqaCr_GhR61QqgBE9yS-f9fZaRyUf4RMaqm0Ok78_xeBi0L2_9t6bQ3H3AYA7YUtqNfdTW3wY29hqqJgiEjxKGlXVIzJCC89nYUSDoS0FIyZdcvurcVpZB7XQxXOithmvsHl0rcPuGblvvRxT6xunbQR2_kUNg-7zDT4xrEh4QObVO1pUlt6_ZvtCbNKWitzrl8UZzLP5c8oUMO0OIf3EbhYWKMskE9qdaWTgN8ihJCjRDongHfoYEJJTdVMBjHSwWjnIw==',4951607698000);
INSERT INTO "record" VALUES('token:DaLiniJ_G6mqFg-SCvvx5w','gAAAAABrK2uTpSYK8OXPUab6D9FcYA_9DkKuUAJU2CikPy9GQFYRtomuja12CkumEZeJqHT9fkmVn2At8IZL1YSxsyd165rJe1tXIoBD6YAIRiyAcJedVS42ICbj6ToykUtu_4atNGWYwJSVc9Ru-Zum-A04vncNBXbVMPjn_eDINWfWJXhaIGuoNscDRWmIuW2bNNl8haE1W4jKAj6kq14OypcqsrhHY6Jkd_rJxwNd9EHh_k-o8XwetzRO8_jQbwTXXSPW9zhG1UWOlYEIR9nFhZiINv7tFTNjJCEitKhEYFXkIcYr1g6dUeCpCWnSfAxV3qFrX3d16CJ6zaN8_iLZMu7Am5ptHw==',4951607698000);
INSERT INTO "record" VALUES('token:Q9SZgHV-dwoKO90QThGBDQ','gAAAAABrK2uTBSqtvsVng0JVgoNgLdh6Sc0V9cDp3HOTWqaJGoF1TlM-VAAdIvhGu5VC2vUKMqpzkZpYJ-ZuhsW60k735qQ1wtVbKjxXkGKhHtPor4ryzzSePvS1zRtaWJyY9Gx45g7dWi324Ic86hLX_U969tluqvUU5MbmU0OAJ-21zqINt_nNCX2OadjEzAaVFCa5_toHcbiXYGeqB3gbrtzRlrH7ypIjYx9MY2T827__yWegzBmuCXjLvRYLYSujcvysXtKXRe117lwBCUtT1QyHeIWQ_lXpjWWJLavvJUWbHj3rHWLyy25pAtz_MRkQ2WMu0pto',4951607699000);
INSERT INTO "record" VALUES('token:shlr_eP9LIvTf1gn84EF1A','gAAAAABrK2uTEWk2RZx4EXDWG6A_sZJVZ-8s40fjv1FvqbxUAgFKMGG_cX81dxV-vbzmOet6pPR6O0SimvVSICHECvnbOr_QwpMwZZ1rs3gj1AQu-Was78uv7kjHI6Yr09gOUNSt0vtRahCXZPiUl5PukkRZGjj4IGnfidKwEdKX2mAOFKpROY_B9c-nJISYni4munNVZWPxQDu0ui6feQvzy09n_2Gb4h6t5ITfhXSvRmg2FLxpLqS6avIHxfzokX9xpZLKgDxHHiZbENAEoQAdRbjRTMOflcFmBjpU5CJ_zja4eF3mLZC_VJU5MQZ6zcE2TIQk0DvC',7258118400000);
INSERT INTO "record" VALUES('token:D6iKv9Omc-dKLCN-vCwoEw','gAAAAABrK2uTexrkP9eipmIe_FD7RlYgF-T3SwbVzo-kwbNqiR_FqxdQ1wvkLUv1Ic0WfpcZfXhoEYjx9pewe8QdbcMnQ6oBdUQtOealcehEwRbLQf9HctQswZtS2K6CZrtdvpQPKK4Y0sqR4wX5lBvGysfCFtPIVQTS-SQ8YKDzsck766-Uc1GGuuRSRlAIx1Ut_wlz2MwZk06l3TrX9Pjl-doLgejGLUbn64keryQf085vMMwr7RdCqCgDks5tfadHVqHX_nfKY-wuNB6Y_RxqJwdy2a2n57RQ-1Ns24U-LhhL8AMPrOg=',NULL);
INSERT INTO "record" VALUES('token:lwKJMoQr9rdRUDeopbWBkA','gAAAAABrK2uTUGwCiFtaY8W9R9ScEkhXkLZTjfsIP6wC6huUagwG9dF0hMNJ7GeKY4P4cAVldbjJ9m33RfZN-N8nPxSnMCQuBHXbLVs3cPxxOA1KQ4OpH_nPiuAAE8H-VkeJb33dkCUeu-pHi8ODW01LbXLB_tXtoIHN2p37abq7NuWWNm_S1HRN1ZOhJLYKeVBI0yRL-s2ilA7WWP8mV_otWEF5im62vonXL6-q8CVf635ZN13iwP5AT1ZHvpRaPAlfPbeWwAKfCd_-j56_xCBfBvGZGsiCbGApQ1tKPG02k-zTMSLgbMgc5cdd90KFz53T26uLsfjPQLOpgJNU8ElVhVjQG-3VNg==',4951607699000);
INSERT INTO "record" VALUES('token:ppfYHGkLLXlZbsAinryM1w','gAAAAABrK2uTE3itMO_C7b5UaIWbRPlctJ4YByY3qQGhNtHPpg2QYfy2MXjJ3uhLiqE4xeJ44_u2tnb_5DsoRa8pmwnYclWYnUoLDtrLyKwctV2dOVBRF71cA0FDBza2XZjyKna64Z3nKt5FPZSXaKLwhyIWi8Taiz_xJqj6Zhvh1Xy61qu8HGPNZBRMpBw21wn9lvbvGhhnB5h-w5713osGS2JFvISklMkV1QndUy0CBfHTFesY7qDuCcoMosWRd_0s4K9SEtxUExiVEUdJ2SLEqnVsLIicHqtWW7ak9Nt3NqbKw0sGoRTIJnAU14edp84oujBun-bJtnP1B5AF-63JKzKjm6ITpL91akKwlxe-tdTk7QAoVAe-b5CVRzEby1iQwteunU-HhLRGhZmwnPqrm6Vq9npFzKKgoJpOPRd16HQO_OFFFeE=',NULL);
INSERT INTO "record" VALUES('token:jAh4VCKDlH8GJuW-npVCkA','gAAAAABrK2uTHJlCY8BXiw99myIcRwWzFQM2Fp2FygCl8lUJaDKOatI-wnaQ5E6Bpx-wIAThjN75G7U_eLCdcmOh5WThVz3YBLsrkqNVB3rCFSmXhkYm-uQokxT7VxM2Qw2Z_WwgnlE2dHDocRY56z4oNVS6Vr0J8qZJPJNFOCm3ba1zm6rttICtWoJ0jBm6GeyPlJqcvaqaZpMWXnex1X9MqSoDRmukT1WwwzNKFiNHqR4XjQeRr0v3o8MufbrLIbMNbBDicVIEEIY1_lqRfRk-m5NFcKFkVWgKamkf7RBSE7r8h0Zcbv-IFe88kJkyefyLZAhGwU7hNeLBXwBCAChRHTtf8P-X1d7L743bxs25gkw3_aopz40=',NULL);
INSERT INTO "record" VALUES('token:MzZ5ZHRu9sb8C-1E_dzi-w','gAAAAABrK2uT4S-xAesrH6utSIrU3o0s9K3vlfrbJbLAUQqCBZszoXhvw-QkZIlFJv2ujgAqgUDZrWTjJIqbMVHyscxOl88FlGEhf-EpQrm1SZvh4D5SxH_A22QDhT8yl-SN4rIKvXQPt2eZh7vSuPCtJM2u2JGhnvO0bHBYilTgPb3c83_T8nNKqn_qUZwLK3iVCZo0wc3FIahJoIAZi1meKpcdxMYz7IDYDVR4yibBJXM29DVG7uUmF_1ckEnJAHr2rn5sU4RlKMJjHYrIyJbpBnJ5hnEtHw==',NULL);
INSERT INTO "record" VALUES('token:AmnIsQhkFI9GtBkIZ4EY4Q','gAAAAABrK2uT2nGRwdusss1DKr-enKJSEDsyOv0Q0TfPiOJaw8mxLpkKL7Rgqqx_BiPJiWISlKw79s1L2fiSpq6Uhxf0hYd7am0nT9-XGaQNUc8Sebdw8etISLFg2C9bpo8MogPjNAu_VW3uGpwtJP7N0rm-01rlc8jc5aeI3bOMxmI69fXlMufER6co6pq52Hb8PHnpbiUAnMWSZycOMOTRvmtX2sg4f2OJcbyaLRnP1zD9J6fBnmw4ZdOnQe_J4dz3jXl3DPzDY3gBkDPeGgacD-a3qluw5hwPSDyIvqgpmLFtG-85Zc0=',NULL);
INSERT INTO "record" VALUES('deleted:token:jLaLDCisvAKmrtnltapxdA','',1798008299881);
INSERT INTO "record" VALUES('account:frozen','{"frozen":true,"reason":"Lost a laptop"}',NULL);
INSERT INTO "record" VALUES('account:leaving','{"frozen":false,"expires":7258118400,"reason":"Visitor"}',NULL);
INSERT INTO "record" VALUES('token:ILD3OxGQrwWwg8lRk54ouQ','gAAAAABrK2uTJttSXa6KaM97l0ZImYZ3Vju9iu8p_AEne03UXH1NR1pj7BXiHN2t81LRjtw2s-GryZKcteZMAGEVV7WL4LNjcj9n1i6p-Rp589NkGD4vhFidsFCGL1EOJMt5XY8AEApPQXVs6nbj49VfmjJc2ggZples8cq-YQJaBZAj4N4uqeV1KGnr29l4WGxftzYEUetAxfy-r4HdX4e3GQSGo1ywqDa1pXXR4814QXYS49k-KRvsRblMkgWZY-2gGlDWw2-ARAvJuGfi7Z9_u74zMleucuGNnpp1bUnK355xmNIa2DZxdUXLw0Gob32-MOUehMQH1A54Yf78fxBBsEg_dSNuDNmQ0tAqidFx4dZ575UhMgVVVf_-bLo_tef2rDJmTMGFGnmTSf7a_yEZsTAe7mO4ikjKif6M1S2bj9P1e4vLjBWvbhU2xugkurUaIv8IIpzWffJPNmrW6pbBm2ES0wxCjf-mM8mESMhjw8jcTvq8em_lWuYtR7yEL-bkaUND9Sa6',4908407699000);
INSERT INTO "record" VALUES('token:IW7CfaeBVH0hJGgZGrDEtA','gAAAAABrK2uTQAdcl1bSmkeIsdmhPJa103I93qDo_XFypzujBJl4vyQ0hHcVGVsr7MxvwXp9ckEdy4gcZSSgc9jW-j3-63xmKhzRc5FIACeAKbrBNiDtKS5JXdSD0QgJhnFWwOgw63-7c_w3Uf1yFIKAIPjS1jkxAQKx-Z0QLF9VPpL14ugJapDR_JIrR8j1JR29UbBcjVaA2zrg5npBVzsKstAZL4Ke2s_gIDSJbIcyAfWk_IEoCFPlSCfRTISbNGUU7TVbGfT9OXCGcegywlKMMqMJfzMx1O3U7DZSgQAquQEuHOui5tC5A-jwV76fKb0UOZ6O8sJqfzGToRVa71LEOpo_gsVJ5-2sEiOF8B61wEUm6M-kl5HGKBZQnyUOJ2DZNxkpvhLV08eFT8RG3daeEKIzWHsMnfM8JEmKWTWW6ttjOCkvxTNxguFrld3K_aGYHPrOynlqmig7Jqmabb-m4qKWi7B3XRzgrn3J01R4HDQA1sNn7nPPo8qAVZq13AMIZ6KEh5io',4908407699000);
INSERT INTO "record" VALUES('quota-overrides','{"default":{"api":{"tap":50},"notebook":{"cpu":1.5,"memory":8.0,"spawn":true},"tap":{}},"groups":{"science":{"api":{"tap":7},"tap":{}}},"bypass":["staff"]}',NULL);
INSERT INTO "record" VALUES('oidc-redeemed:zR6EpXfrMCkLmf7_N-D-dw','gAAAAABrK2uUIZctW-MPkaV_rG_fU3U1ZkVcOdR3gPgvkbxCthNkuPux4pIHQyVyNSS1ugEkBNcZZAwM2QK7bnp2cg0cfFC5jBdLcVm2IJXdbUBuSz4jNyUIPUB0Mlrd07CWypqwHJ_cVwKDFbvoXWg2Xr4KKI7oGtyaHNwcml_wptHDKsRzdVLuUyMsxPeoj1j0ao2d3UvR',1798011300000);
INSERT INTO "record" VALUES('token:TpEiSpNl2oQT63tZ8xMraw','gAAAAABrK2uUu5v-gTlm0fWW4Sko47Pz5WzdZuJ8puAhTbmYLM_EU5924u62YypeeCFG4RApzgKxeYIXCli46INc4zuqw5oI6ltyns24fEI06fL7V5CaXYsyeHCj83Sxizoh0CY1F2WR1gooO2LgHlXI3QYM4BP-RRIN7zZhcVNcGKn9RE4BUFfJpbEMKt63NhH7NdvTl72jqTrhYHhgdMJIQ5pOJGC-9VhnFTJzMs1-WyXzcvO-7hIYpRlCY8aHa11Af_yygT8ieS3F7PU7jpc5j9UpCAaYSXHSoozdwfFhga4LeJMnyABGQ32LIOXYZR5Jr72co1fCWgBcwfuODHevlr5YK-IBZ7D8wrovTtVL2UiSxvccFrM=',4951607698000);
CREATE TABLE record_change (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  key TEXT NOT NULL
);
INSERT INTO "record_change" VALUES(1,'setting:session-secret');
INSERT INTO "record_change" VALUES(2,'setting:signing-key');
INSERT INTO "record_change" VALUES(3,'setting:server-url');
INSERT INTO "record_change" VALUES(4,'link:i_8ECyEkT-dsh8mHoQ-HHxh8LotTLsooOi5LJONhEMs');
INSERT INTO "record_change" VALUES(5,'link:lbNOlKeoJN_GOl7j6AxpmXYxEC1A0yWiJlEaDKBC36Y');
INSERT INTO "record_change" VALUES(6,'link:lbNOlKeoJN_GOl7j6AxpmXYxEC1A0yWiJlEaDKBC36Y');
INSERT INTO "record_change" VALUES(7,'token:O5_bJ6gCZqHCCWTK4V7r8w');
INSERT INTO "record_change" VALUES(8,'link:ghh9l9J2NomTJt7Tm_OHMfLCbYzidcvmlz4EvokRrZk');
INSERT INTO "record_change" VALUES(9,'link:ghh9l9J2NomTJt7Tm_OHMfLCbYzidcvmlz4EvokRrZk');
INSERT INTO "record_change" VALUES(10,'token:fl_-lTTjV9VQg8gKDqzz1A');
INSERT INTO "record_change" VALUES(11,'link:GPQn2ARfjewgHUGBHmge3NnT_wT7n4C5H7ZrOLJYvEI');
INSERT INTO "record_change" VALUES(12,'link:GPQn2ARfjewgHUGBHmge3NnT_wT7n4C5H7ZrOLJYvEI');
INSERT INTO "record_change" VALUES(13,'token:zhXYcF12V9DdXxcz35ObJA');
INSERT INTO "record_change" VALUES(14,'token:Kb1aRHzGF-eOgl04fEr-bg');
INSERT INTO "record_change" VALUES(15,'token:aqAG_zXdFdMX4tTmNR1oog');
INSERT INTO "record_change" VALUES(16,'token:DaLiniJ_G6mqFg-SCvvx5w');
INSERT INTO "record_change" VALUES(17,'token:shlr_eP9LIvTf1gn84EF1A');
INSERT INTO "record_change" VALUES(18,'token:Q9SZgHV-dwoKO90QThGBDQ');
INSERT INTO "record_change" VALUES(19,'token:shlr_eP9LIvTf1gn84EF1A');
INSERT INTO "record_change" VALUES(20,'token:Q9SZgHV-dwoKO90QThGBDQ');
INSERT INTO "record_change" VALUES(21,'token:shlr_eP9LIvTf1gn84EF1A');
INSERT INTO "record_change" VALUES(22,'token:D6iKv9Omc-dKLCN-vCwoEw');
INSERT INTO "record_change" VALUES(23,'token:lwKJMoQr9rdRUDeopbWBkA');
INSERT INTO "record_change" VALUES(24,'token:ppfYHGkLLXlZbsAinryM1w');
INSERT INTO "record_change" VALUES(25,'token:jAh4VCKDlH8GJuW-npVCkA');
INSERT INTO "record_change" VALUES(26,'token:MzZ5ZHRu9sb8C-1E_dzi-w');
INSERT INTO "record_change" VALUES(27,'token:AmnIsQhkFI9GtBkIZ4EY4Q');
INSERT INTO "record_change" VALUES(28,'token:jLaLDCisvAKmrtnltapxdA');
INSERT INTO "record_change" VALUES(29,'token:jLaLDCisvAKmrtnltapxdA');
INSERT INTO "record_change" VALUES(30,'deleted:token:jLaLDCisvAKmrtnltapxdA');
INSERT INTO "record_change" VALUES(31,'account:frozen');
INSERT INTO "record_change" VALUES(32,'account:leaving');
INSERT INTO "record_change" VALUES(33,'token:ILD3OxGQrwWwg8lRk54ouQ');
INSERT INTO "record_change" VALUES(34,'token:IW7CfaeBVH0hJGgZGrDEtA');
INSERT INTO "record_change" VALUES(35,'quota-overrides');
INSERT INTO "record_change" VALUES(36,'oidc:zR6EpXfrMCkLmf7_N-D-dw');
INSERT INTO "record_change" VALUES(37,'oidc-redeemed:zR6EpXfrMCkLmf7_N-D-dw');
INSERT INTO "record_change" VALUES(38,'oidc:zR6EpXfrMCkLmf7_N-D-dw');
INSERT INTO "record_change" VALUES(39,'token:TpEiSpNl2oQT63tZ8xMraw');
CREATE TABLE subtoken (
  child TEXT PRIMARY KEY REFERENCES token (token) ON DELETE CASCADE,
  parent TEXT REFERENCES token (token) ON DELETE SET NULL
);
INSERT INTO "subtoken" VALUES('Kb1aRHzGF-eOgl04fEr-bg','fl_-lTTjV9VQg8gKDqzz1A');
INSERT INTO "subtoken" VALUES('aqAG_zXdFdMX4tTmNR1oog','Kb1aRHzGF-eOgl04fEr-bg');
INSERT INTO "subtoken" VALUES('DaLiniJ_G6mqFg-SCvvx5w','fl_-lTTjV9VQg8gKDqzz1A');
INSERT INTO "subtoken" VALUES('Q9SZgHV-dwoKO90QThGBDQ','shlr_eP9LIvTf1gn84EF1A');
INSERT INTO "subtoken" VALUES('lwKJMoQr9rdRUDeopbWBkA','D6iKv9Omc-dKLCN-vCwoEw');
INSERT INTO "subtoken" VALUES('ILD3OxGQrwWwg8lRk54ouQ','zhXYcF12V9DdXxcz35ObJA');
INSERT INTO "subtoken" VALUES('IW7CfaeBVH0hJGgZGrDEtA','ILD3OxGQrwWwg8lRk54ouQ');
INSERT INTO "subtoken" VALUES('TpEiSpNl2oQT63tZ8xMraw','fl_-lTTjV9VQg8gKDqzz1A');
CREATE TABLE token (
  token TEXT NOT NULL PRIMARY KEY,
  username TEXT NOT NULL,
  token_type TEXT NOT NULL,
  token_name TEXT,
  scopes TEXT NOT NULL,
  service TEXT,
  created TEXT NOT NULL,
  last_used TEXT,
  expires TEXT,
  client TEXT,
  impersonator TEXT,
  UNIQUE (username, token_name)
);
INSERT INTO "token" VALUES('O5_bJ6gCZqHCCWTK4V7r8w','root','session',NULL,'admin:token,admin:userinfo,read:all,user:token,write:all',NULL,'2026-12-23 06:34:56','2026-12-23 06:34:56','2126-11-29 06:34:56',NULL,NULL);
INSERT INTO "token" VALUES('fl_-lTTjV9VQg8gKDqzz1A','ada','session',NULL,'read:all,user:token,write:all',NULL,'2026-12-23 06:34:58','2026-12-23 06:34:58','2126-11-29 06:34:58',NULL,NULL);
INSERT INTO "token" VALUES('zhXYcF12V9DdXxcz35ObJA','root','session',NULL,'admin:token,admin:userinfo,read:all,user:token,write:all',NULL,'2026-12-23 06:34:59','2026-12-23 06:34:59','2126-11-29 06:34:59',NULL,NULL);
INSERT INTO "token" VALUES('Kb1aRHzGF-eOgl04fEr-bg','ada','notebook',NULL,'read:all,user:token,write:all',NULL,'2026-12-23 06:34:59','2026-12-23 06:34:59','2126-11-29 06:34:58',NULL,NULL);
INSERT INTO "token" VALUES('aqAG_zXdFdMX4tTmNR1oog','ada','internal',NULL,'read:all','portal','2026-12-23 06:34:59','2026-12-23 06:35:00','2126-11-29 06:34:58',NULL,NULL);
INSERT INTO "token" VALUES('DaLiniJ_G6mqFg-SCvvx5w','ada','internal',NULL,'read:all','portal','2026-12-23 06:34:59','2026-12-23 06:35:00','2126-11-29 06:34:58',NULL,NULL);
INSERT INTO "token" VALUES('shlr_eP9LIvTf1gn84EF1A','ada','user','portátil, "李"','read:all',NULL,'2026-12-23 06:34:59','2026-12-23 06:34:59','2200-01-01 00:00:00',NULL,NULL);
INSERT INTO "token" VALUES('Q9SZgHV-dwoKO90QThGBDQ','ada','notebook',NULL,'read:all',NULL,'2026-12-23 06:34:59','2026-12-23 06:35:00','2126-11-29 06:34:59',NULL,NULL);
INSERT INTO "token" VALUES('D6iKv9Omc-dKLCN-vCwoEw','bot-ingest','service',NULL,'read:all',NULL,'2026-12-23 06:34:59','2026-12-23 06:34:59',NULL,NULL,NULL);
INSERT INTO "token" VALUES('lwKJMoQr9rdRUDeopbWBkA','bot-ingest','internal',NULL,'read:all','portal','2026-12-23 06:34:59','2026-12-23 06:35:00','2126-11-29 06:34:59',NULL,NULL);
INSERT INTO "token" VALUES('ppfYHGkLLXlZbsAinryM1w','bea','user','main','read:all',NULL,'2026-12-23 06:34:59','2026-12-23 06:35:00',NULL,NULL,NULL);
INSERT INTO "token" VALUES('jAh4VCKDlH8GJuW-npVCkA','cyd','user','main','read:all',NULL,'2026-12-23 06:34:59','2026-12-23 06:35:00',NULL,NULL,NULL);
INSERT INTO "token" VALUES('MzZ5ZHRu9sb8C-1E_dzi-w','frozen','user','main','read:all',NULL,'2026-12-23 06:34:59',NULL,NULL,NULL,NULL);
INSERT INTO "token" VALUES('AmnIsQhkFI9GtBkIZ4EY4Q','leaving','user','main','read:all',NULL,'2026-12-23 06:34:59','2026-12-23 06:35:00',NULL,NULL,NULL);
INSERT INTO "token" VALUES('ILD3OxGQrwWwg8lRk54ouQ','bea','session',NULL,'read:all,user:token',NULL,'2026-12-23 06:34:59','2026-12-23 06:34:59','2125-07-17 06:34:59',NULL,'root');
INSERT INTO "token" VALUES('IW7CfaeBVH0hJGgZGrDEtA','bea','notebook',NULL,'read:all,user:token',NULL,'2026-12-23 06:34:59','2026-12-23 06:35:00','2125-07-17 06:34:59',NULL,'root');
INSERT INTO "token" VALUES('TpEiSpNl2oQT63tZ8xMraw','ada','oidc',NULL,'',NULL,'2026-12-23 06:35:00','2026-12-23 06:35:00','2126-11-29 06:34:58','wiki',NULL);
CREATE TABLE token_auth_history (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  token TEXT NOT NULL,
  username TEXT NOT NULL,
  token_type TEXT NOT NULL,
  token_name TEXT,
  parent TEXT,
  scopes TEXT,
  service TEXT,
  ip_address TEXT,
  event_time TEXT NOT NULL,
  client TEXT,
  impersonator TEXT,
  expires TEXT
);
INSERT INTO "token_auth_history" VALUES(1,'O5_bJ6gCZqHCCWTK4V7r8w','root','session',NULL,NULL,'admin:token,admin:userinfo,read:all,user:token,write:all',NULL,'4:c0000207','2026-12-23 06:34:56',NULL,NULL,'2126-11-29 06:34:56');
INSERT INTO "token_auth_history" VALUES(2,'fl_-lTTjV9VQg8gKDqzz1A','ada','session',NULL,NULL,'read:all,user:token,write:all',NULL,'4:c0000207','2026-12-23 06:34:58',NULL,NULL,'2126-11-29 06:34:58');
INSERT INTO "token_auth_history" VALUES(3,'zhXYcF12V9DdXxcz35ObJA','root','session',NULL,NULL,'admin:token,admin:userinfo,read:all,user:token,write:all',NULL,'4:c0000207','2026-12-23 06:34:59',NULL,NULL,'2126-11-29 06:34:59');
INSERT INTO "token_auth_history" VALUES(4,'Kb1aRHzGF-eOgl04fEr-bg','ada','notebook',NULL,'fl_-lTTjV9VQg8gKDqzz1A','read:all,user:token,write:all',NULL,'4:c0000207','2026-12-23 06:34:59',NULL,NULL,'2126-11-29 06:34:58');
INSERT INTO "token_auth_history" VALUES(5,'shlr_eP9LIvTf1gn84EF1A','ada','user','portátil, "李"',NULL,'read:all,write:all',NULL,'6:20010db8000000000000000000000007','2026-12-23 06:34:59',NULL,NULL,NULL);
INSERT INTO "token_auth_history" VALUES(6,'D6iKv9Omc-dKLCN-vCwoEw','bot-ingest','service',NULL,NULL,'read:all',NULL,'4:c0000207','2026-12-23 06:34:59',NULL,NULL,NULL);
INSERT INTO "token_auth_history" VALUES(7,'ILD3OxGQrwWwg8lRk54ouQ','bea','session',NULL,'zhXYcF12V9DdXxcz35ObJA','read:all,user:token',NULL,'4:c0000207','2026-12-23 06:34:59',NULL,'root','2125-07-17 06:34:59');
INSERT INTO "token_auth_history" VALUES(8,'aqAG_zXdFdMX4tTmNR1oog','ada','internal',NULL,'Kb1aRHzGF-eOgl04fEr-bg','read:all','portal','4:c0000207','2026-12-23 06:35:00',NULL,NULL,'2126-11-29 06:34:58');
INSERT INTO "token_auth_history" VALUES(9,'DaLiniJ_G6mqFg-SCvvx5w','ada','internal',NULL,'fl_-lTTjV9VQg8gKDqzz1A','read:all','portal','4:c0000207','2026-12-23 06:35:00',NULL,NULL,'2126-11-29 06:34:58');
INSERT INTO "token_auth_history" VALUES(10,'Q9SZgHV-dwoKO90QThGBDQ','ada','notebook',NULL,'shlr_eP9LIvTf1gn84EF1A','read:all',NULL,'4:c0000207','2026-12-23 06:35:00',NULL,NULL,'2126-11-29 06:34:59');
INSERT INTO "token_auth_history" VALUES(11,'lwKJMoQr9rdRUDeopbWBkA','bot-ingest','internal',NULL,'D6iKv9Omc-dKLCN-vCwoEw','read:all','portal','4:c0000207','2026-12-23 06:35:00',NULL,NULL,'2126-11-29 06:34:59');
INSERT INTO "token_auth_history" VALUES(12,'ppfYHGkLLXlZbsAinryM1w','bea','user','main',NULL,'read:all',NULL,'4:c0000207','2026-12-23 06:35:00',NULL,NULL,NULL);
INSERT INTO "token_auth_history" VALUES(13,'jAh4VCKDlH8GJuW-npVCkA','cyd','user','main',NULL,'read:all',NULL,'4:c0000207','2026-12-23 06:35:00',NULL,NULL,NULL);
INSERT INTO "token_auth_history" VALUES(14,'AmnIsQhkFI9GtBkIZ4EY4Q','leaving','user','main',NULL,'read:all',NULL,'4:c0000207','2026-12-23 06:35:00',NULL,NULL,NULL);
INSERT INTO "token_auth_history" VALUES(15,'IW7CfaeBVH0hJGgZGrDEtA','bea','notebook',NULL,'ILD3OxGQrwWwg8lRk54ouQ','read:all,user:token',NULL,'4:c0000207','2026-12-23 06:35:00',NULL,'root','2125-07-17 06:34:59');
INSERT INTO "token_auth_history" VALUES(16,'TpEiSpNl2oQT63tZ8xMraw','ada','oidc',NULL,'fl_-lTTjV9VQg8gKDqzz1A','',NULL,'4:c0000207','2026-12-23 06:35:00','wiki',NULL,'2126-11-29 06:34:58');
CREATE TABLE token_change_history (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  token TEXT NOT NULL,
  username TEXT NOT NULL,
  token_type TEXT NOT NULL,
  token_name TEXT,
  parent TEXT,
  scopes TEXT NOT NULL,
  service TEXT,
  expires TEXT,
  actor TEXT,
  action TEXT NOT NULL,
  old_token_name TEXT,
  old_scopes TEXT,
  old_expires TEXT,
  ip_address TEXT,
  event_time TEXT NOT NULL,
  client TEXT,
  impersonator TEXT,
  actor_impersonator TEXT
);
INSERT INTO "token_change_history" VALUES(1,'O5_bJ6gCZqHCCWTK4V7r8w','root','session',NULL,NULL,'admin:token,admin:userinfo,read:all,user:token,write:all',NULL,'2126-11-29 06:34:56','root','create',NULL,NULL,NULL,'4:c0000207','2026-12-23 06:34:56',NULL,NULL,NULL);
INSERT INTO "token_change_history" VALUES(2,'fl_-lTTjV9VQg8gKDqzz1A','ada','session',NULL,NULL,'read:all,user:token,write:all',NULL,'2126-11-29 06:34:58','ada','create',NULL,NULL,NULL,'4:c0000207','2026-12-23 06:34:58',NULL,NULL,NULL);
INSERT INTO "token_change_history" VALUES(3,'zhXYcF12V9DdXxcz35ObJA','root','session',NULL,NULL,'admin:token,admin:userinfo,read:all,user:token,write:all',NULL,'2126-11-29 06:34:59','root','create',NULL,NULL,NULL,'4:c0000207','2026-12-23 06:34:59',NULL,NULL,NULL);
INSERT INTO "token_change_history" VALUES(4,'Kb1aRHzGF-eOgl04fEr-bg','ada','notebook',NULL,'fl_-lTTjV9VQg8gKDqzz1A','read:all,user:token,write:all',NULL,'2126-11-29 06:34:58','ada','create',NULL,NULL,NULL,'4:c0000207','2026-12-23 06:34:59',NULL,NULL,NULL);
INSERT INTO "token_change_history" VALUES(5,'aqAG_zXdFdMX4tTmNR1oog','ada','internal',NULL,'Kb1aRHzGF-eOgl04fEr-bg','read:all','portal','2126-11-29 06:34:58','ada','create',NULL,NULL,NULL,'4:c0000207','2026-12-23 06:34:59',NULL,NULL,NULL);
INSERT INTO "token_change_history" VALUES(6,'DaLiniJ_G6mqFg-SCvvx5w','ada','internal',NULL,'fl_-lTTjV9VQg8gKDqzz1A','read:all','portal','2126-11-29 06:34:58','ada','create',NULL,NULL,NULL,'4:c0000207','2026-12-23 06:34:59',NULL,NULL,NULL);
INSERT INTO "token_change_history" VALUES(7,'shlr_eP9LIvTf1gn84EF1A','ada','user','laptop',NULL,'read:all,write:all',NULL,NULL,'ada','create',NULL,NULL,NULL,'4:c0000207','2026-12-23 06:34:59',NULL,NULL,NULL);
INSERT INTO "token_change_history" VALUES(8,'Q9SZgHV-dwoKO90QThGBDQ','ada','notebook',NULL,'shlr_eP9LIvTf1gn84EF1A','read:all,write:all',NULL,'2126-11-29 06:34:59','ada','create',NULL,NULL,NULL,'6:20010db8000000000000000000000007','2026-12-23 06:34:59',NULL,NULL,NULL);
INSERT INTO "token_change_history" VALUES(9,'shlr_eP9LIvTf1gn84EF1A','ada','user','portátil, "李"',NULL,'read:all',NULL,'2200-01-01 00:00:00','root','edit','laptop','read:all,write:all',NULL,'4:c0000207','2026-12-23 06:34:59',NULL,NULL,NULL);
INSERT INTO "token_change_history" VALUES(10,'Q9SZgHV-dwoKO90QThGBDQ','ada','notebook',NULL,'shlr_eP9LIvTf1gn84EF1A','read:all',NULL,'2126-11-29 06:34:59','root','edit',NULL,'read:all,write:all',NULL,'4:c0000207','2026-12-23 06:34:59',NULL,NULL,NULL);
INSERT INTO "token_change_history" VALUES(11,'D6iKv9Omc-dKLCN-vCwoEw','bot-ingest','service',NULL,NULL,'read:all',NULL,NULL,'root','create',NULL,NULL,NULL,'4:c0000207','2026-12-23 06:34:59',NULL,NULL,NULL);
INSERT INTO "token_change_history" VALUES(12,'lwKJMoQr9rdRUDeopbWBkA','bot-ingest','internal',NULL,'D6iKv9Omc-dKLCN-vCwoEw','read:all','portal','2126-11-29 06:34:59','bot-ingest','create',NULL,NULL,NULL,'4:c0000207','2026-12-23 06:34:59',NULL,NULL,NULL);
INSERT INTO "token_change_history" VALUES(13,'ppfYHGkLLXlZbsAinryM1w','bea','user','main',NULL,'read:all',NULL,NULL,'root','create',NULL,NULL,NULL,'4:c0000207','2026-12-23 06:34:59',NULL,NULL,NULL);
INSERT INTO "token_change_history" VALUES(14,'jAh4VCKDlH8GJuW-npVCkA','cyd','user','main',NULL,'read:all',NULL,NULL,'root','create',NULL,NULL,NULL,'4:c0000207','2026-12-23 06:34:59',NULL,NULL,NULL);
INSERT INTO "token_change_history" VALUES(15,'MzZ5ZHRu9sb8C-1E_dzi-w','frozen','user','main',NULL,'read:all',NULL,NULL,'root','create',NULL,NULL,NULL,'4:c0000207','2026-12-23 06:34:59',NULL,NULL,NULL);
INSERT INTO "token_change_history" VALUES(16,'AmnIsQhkFI9GtBkIZ4EY4Q','leaving','user','main',NULL,'read:all',NULL,NULL,'root','create',NULL,NULL,NULL,'4:c0000207','2026-12-23 06:34:59',NULL,NULL,NULL);
INSERT INTO "token_change_history" VALUES(17,'jLaLDCisvAKmrtnltapxdA','gone','user','main',NULL,'read:all',NULL,NULL,'root','create',NULL,NULL,NULL,'4:c0000207','2026-12-23 06:34:59',NULL,NULL,NULL);
INSERT INTO "token_change_history" VALUES(18,'jLaLDCisvAKmrtnltapxdA','gone','user','main',NULL,'read:all',NULL,NULL,'root','revoke',NULL,NULL,NULL,'4:c0000207','2026-12-23 06:34:59',NULL,NULL,NULL);
INSERT INTO "token_change_history" VALUES(19,'ILD3OxGQrwWwg8lRk54ouQ','bea','session',NULL,'zhXYcF12V9DdXxcz35ObJA','read:all,user:token',NULL,'2125-07-17 06:34:59','root','create',NULL,NULL,NULL,'4:c0000207','2026-12-23 06:34:59',NULL,'root',NULL);
INSERT INTO "token_change_history" VALUES(20,'IW7CfaeBVH0hJGgZGrDEtA','bea','notebook',NULL,'ILD3OxGQrwWwg8lRk54ouQ','read:all,user:token',NULL,'2125-07-17 06:34:59','bea','create',NULL,NULL,NULL,'4:c0000207','2026-12-23 06:34:59',NULL,'root','root');
INSERT INTO "token_change_history" VALUES(21,'TpEiSpNl2oQT63tZ8xMraw','ada','oidc',NULL,'fl_-lTTjV9VQg8gKDqzz1A','',NULL,'2126-11-29 06:34:58','ada','create',NULL,NULL,NULL,'4:c0000207','2026-12-23 06:35:00','wiki',NULL,NULL);
CREATE INDEX token_by_username ON token (username, token_type);
CREATE INDEX subtoken_by_parent ON subtoken (parent);
CREATE INDEX token_change_history_by_time ON token_change_history (event_time, id);
CREATE INDEX token_change_history_by_token ON token_change_history (token, event_time, id);
CREATE INDEX token_change_history_by_username ON token_change_history (username, event_time, id);
CREATE INDEX token_auth_history_by_time ON token_auth_history (event_time, id);
CREATE INDEX token_auth_history_by_token ON token_auth_history (token, event_time, id);
CREATE INDEX token_auth_history_by_username ON token_auth_history (username, event_time, id);
CREATE INDEX admin_history_by_time ON admin_history (event_time, id);
CREATE INDEX token_by_expiry ON token (expires) WHERE expires IS NOT NULL;
CREATE INDEX token_change_history_by_parent ON token_change_history (parent) WHERE parent IS NOT NULL;
CREATE INDEX token_auth_history_by_parent ON token_auth_history (parent) WHERE parent IS NOT NULL;
CREATE INDEX admin_action_by_time ON admin_action (event_time, id);
CREATE INDEX record_by_expiry ON record (expires) WHERE expires IS NOT NULL;
CREATE TRIGGER record_insert AFTER INSERT ON record
BEGIN INSERT INTO record_change (key) VALUES (NEW.key); END;
CREATE TRIGGER record_update AFTER UPDATE ON record
BEGIN INSERT INTO record_change (key) VALUES (OLD.key); END;
CREATE TRIGGER record_delete AFTER DELETE ON record
BEGIN INSERT INTO record_change (key) VALUES (OLD.key); END;
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('record_change',39);
INSERT INTO "sqlite_sequence" VALUES('token_change_history',21);
INSERT INTO "sqlite_sequence" VALUES('token_auth_history',16);
INSERT INTO "sqlite_sequence" VALUES('admin_action',8);
INSERT INTO "sqlite_sequence" VALUES('admin_history',3);
COMMIT;
