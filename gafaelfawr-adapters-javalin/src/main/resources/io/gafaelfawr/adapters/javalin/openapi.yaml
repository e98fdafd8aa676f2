openapi: 3.0.3
info:
  title: Gafaelfawr
  description: >-
    An authentication gateway. Times go out as epoch seconds, and come in as epoch seconds or
    ISO 8601. A write that is authenticated by the cookie needs `X-CSRF-Token`.
# Relative to /auth/openapi.json, so that it holds for a site under a path too.
servers: [{url: ..}]
security: [{bearer: []}, {basic: []}, {cookie: []}]

# Anchors for the rest of this file. This key is not served.
x-shared:
  - &text {type: string}
  - &texts {type: array, items: *text}
  - &number {type: integer, format: int64}
  - &time {type: integer, format: int64, description: Epoch seconds}
  - &timeIn {nullable: true, oneOf: [*number, {type: string, format: date-time}]}
  - &flag {type: boolean, default: false}
  - &tokenType {type: string, enum: [session, user, notebook, internal, service, oidc]}
  - &username {name: username, in: path, required: true, schema: *text}
  - &key {name: key, in: path, required: true, schema: *text}
  - &errors {default: {description: A refusal or a failure, content: {application/json: {schema: {$ref: '#/components/schemas/Error'}}}}}
  - &done {<<: *errors, '204': {description: Done}}
  - &object {<<: *errors, '200': {description: Success, content: {application/json: {schema: {type: object}}}}}
  - &redirect {<<: *errors, '307': {description: A redirect}}
  - &token {<<: *errors, '200': {description: The token, content: {application/json: {schema: {$ref: '#/components/schemas/TokenInfo'}}}}}
  - &created {<<: *errors, '201': {description: 'The token, shown only now', content: {application/json: {schema: {type: object, properties: {token: *text}}}}}}
  - &user {<<: *errors, '200': {description: The user, content: {application/json: {schema: {$ref: '#/components/schemas/UserInfo'}}}}}
  - &overrides {<<: *errors, '200': {description: The overrides, content: {application/json: {schema: {$ref: '#/components/schemas/QuotaRules'}}}}}
  - &paging
    Link: {description: 'With `limit`: the first, next and prev pages', schema: *text}
    X-Total-Count: {description: 'With `limit`: the entries on all pages', schema: *number}
    X-Total-Count-Estimated: {description: 'Sent only when `X-Total-Count` is an estimate', schema: {type: string, enum: ['true']}}
  - &changes {<<: *errors, '200': {description: Newest first, headers: *paging, content: {application/json: {schema: {type: array, items: {$ref: '#/components/schemas/TokenChange'}}}}}}
  - &cursor {name: cursor, in: query, schema: *text}
  - &limit {name: limit, in: query, description: A page holds at most 10000, schema: {type: integer, minimum: 1}}
  - &since {name: since, in: query, schema: *text}
  - &until {name: until, in: query, schema: *text}
  - &byType {name: token_type, in: query, schema: *tokenType}
  - &byKey {name: key, in: query, description: The token or its direct children, schema: *text}
  - &byAddress {name: ip_address, in: query, description: An address or a network, schema: *text}
  - &byUser {name: username, in: query, schema: *text}
  - &byActor {name: actor, in: query, schema: *text}
  - &rule
    - {name: scope, in: query, description: Required scopes, schema: *texts}
    - {name: satisfy, in: query, schema: {type: string, enum: [all, any], default: all}}
    - {name: auth_type, in: query, description: The scheme of the challenge, schema: {type: string, enum: [bearer, basic, any], default: bearer}}
    - {name: allow_cookies, in: query, schema: {type: boolean, default: true}}
    - {name: allow_options, in: query, description: Pass OPTIONS requests that are not preflights, schema: *flag}
    - {name: header, in: query, description: "Also send X-Auth-Request-Groups, -Uid or -Gid", schema: {type: array, items: {type: string, enum: [groups, uid, gid]}}}
    - {name: service, in: query, description: For rate limits and metrics, schema: *text}
    - {name: username, in: query, description: Only this user, schema: *text}
    - {name: only_service, in: query, description: Only internal tokens of these services, schema: *texts}
    - {name: user_domain, in: query, description: Only the user named by the host's first label, schema: *flag}
    - {name: notebook, in: query, description: Delegate a notebook token, schema: *flag}
    - {name: delegate_to, in: query, description: Delegate an internal token, schema: *text}
    - {name: delegate_scope, in: query, schema: *texts}
    - {name: minimum_lifetime, in: query, description: Seconds that the token must still have, schema: {type: integer, minimum: 300}}
    - {name: use_authorization, in: query, description: 'Put the child in Authorization, or with no child drop that header', schema: *flag}
  - &verdict {<<: *errors, '200': {description: 'A pass, with the identity in X-Auth-Request-* headers'}}
  - &tokenFields
    token: {type: string, description: The key}
    username: *text
    token_type: *tokenType
    token_name: *text
    scopes: *texts
    service: *text
    parent: *text
    client: {type: string, description: The OpenID Connect client}
    impersonator: *text
    expires: {<<: *time, nullable: true}
  - &event {ip_address: {type: string, nullable: true}, event_time: *time}
  - &metadata {name: *text, email: *text, uid: *number, gid: *number, groups: {type: array, items: {$ref: '#/components/schemas/Group'}}}
  - &id {name: id, in: path, required: true, schema: *text}
  - &clientFields
    return_uri: *text
    redirect_uris: *texts
    public: *flag
    grant_types: *texts
    scopes: *texts
    required_scopes: *texts
    post_logout_redirect_uris: *texts
    backchannel_logout_uri: *text
    subject: {type: string, enum: [username, id]}
    description: *text
    notes: *text
  - &passkeyBody {type: object, properties: {id: *text, name: *text, created: *time, last_used: *time}}
  - &passkey {description: The passkey, content: {application/json: {schema: *passkeyBody}}}
  - &question {<<: *errors, '200': {description: A page}, '303': {description: A redirect after a form}, '307': {description: A redirect}}
  - &preflight {tags: [openid], summary: A CORS preflight, security: [], responses: *done}
  - &client {<<: *errors, '200': &oneClient {description: The client, content: {application/json: {schema: {$ref: '#/components/schemas/Client'}}}}}
  - &form {required: true, content: {application/x-www-form-urlencoded: {schema: {type: object, description: The parameters that the protocol defines}}}}
  - &uses {<<: *errors, '200': {description: Newest first, headers: *paging, content: {application/json: {schema: {type: array, items: {type: object, properties: {<<: [*tokenFields, *event]}}}}}}}
  - &accountJson {application/json: {schema: {type: object, properties: &accountFields {frozen: *flag, expires: *timeIn, reason: *text}}}}
  - &account {<<: *errors, '200': {description: The account, content: {application/json: {schema: {type: object, properties: {<<: *accountFields, username: *text, known: {type: boolean, description: False if nobody of this name has been seen}}}}}}}
  - &tokenRequest {token_name: {type: string, minLength: 1, maxLength: 64}, scopes: *texts, expires: *timeIn}
  - &maybeText {type: string, nullable: true}
  - &maybeTime {<<: *time, nullable: true}
  - &contact {name: *maybeText, email: *maybeText}
  - &identity {issuer: *maybeText, subject: *maybeText}
  - &person {<<: *errors, '200': {description: The person, content: {application/json: {schema: {$ref: '#/components/schemas/Person'}}}}}
  - &logins {<<: *errors, '200': {description: Newest first, headers: *paging, content: {application/json: {schema: {type: array, items: {$ref: '#/components/schemas/Login'}}}}}}
  - &group {name: group, in: path, required: true, schema: *text}
  - &withMembers {name: members, in: query, description: 'Whether to include the members, who may be many. The default is true, except in a list with limit', schema: {type: boolean}}
  - &members {type: array, items: {type: object, properties: {username: *text, expires: *maybeTime}}}
  - &groupFields
    name: {type: string, maxLength: 64}
    description: *maybeText
    scopes: *texts
    owners: {type: object, description: 'Who may change the members: these users, and the members of these groups', properties: {users: &owners {<<: *texts, maxItems: 100}, groups: *owners}}
  - &managed {<<: *errors, '200': &oneGroup {description: The group, content: {application/json: {schema: {$ref: '#/components/schemas/ManagedGroup'}}}}}

components:
  securitySchemes:
    bearer: {type: http, scheme: bearer}
    basic: {type: http, scheme: basic, description: The token in either field}
    cookie: {type: apiKey, in: cookie, name: gafaelfawr}
  schemas:
    Error:
      type: object
      properties:
        detail:
          description: A lone object for no_authorization and for a token that ends too soon
          oneOf:
            - {type: array, items: &problem {type: object, properties: {msg: *text, type: *text, loc: {type: array, items: {}}}}}
            - *problem
    Group: {type: object, required: [name, id], properties: {name: *text, id: *number}}
    TokenInfo: {type: object, properties: {<<: *tokenFields, created: *time, last_used: *time}}
    TokenChange:
      type: object
      properties:
        <<: [*tokenFields, *event]
        action: {type: string, enum: [create, edit, revoke, expire]}
        actor: *text
        old_token_name: *text
        old_scopes: *texts
        old_expires: {<<: *time, nullable: true}
    UserInfo: {type: object, properties: {<<: *metadata, username: *text, impersonator: *text, quota: {$ref: '#/components/schemas/Quota'}}}
    Quota:
      type: object
      properties:
        api: {type: object, description: Requests per minute by service, additionalProperties: *number}
        notebook: {type: object, required: [cpu, memory], properties: {cpu: {type: number}, memory: {type: number}, spawn: {type: boolean, default: true}}}
        tap: {type: object, additionalProperties: {type: object, required: [concurrent], properties: {concurrent: *number}}}
        disk: {type: object, description: Bytes by mount point; left out if there are none, additionalProperties: *number}
    Client:
      type: object
      properties:
        <<: *clientFields
        id: *text
        client_id: {type: string, description: The same as id}
        url: {type: string, description: Where this client is managed}
        created: &clientTime
          description: Seconds since the epoch, or ISO 8601 on a database of release 16. Like last_modified_by, absent if it was never recorded
          oneOf: [{type: integer}, {type: string, format: date-time}]
        last_modified: *clientTime
        last_modified_by: *text
        configured: {type: boolean, description: 'From the configuration, and so read-only'}
        secret: {type: string, description: Only when it is new}
        client_secret: {type: string, description: The same as secret}
    QuotaRules:
      type: object
      additionalProperties: false
      properties:
        default: {$ref: '#/components/schemas/Quota'}
        groups: {type: object, additionalProperties: {$ref: '#/components/schemas/Quota'}}
        bypass: *texts
    Person:
      type: object
      properties:
        <<: *contact
        id: {type: string, description: 'Random, and never reused'}
        username: *text
        other_usernames: {<<: *texts, description: 'Also theirs, after a renaming at the provider'}
        former_usernames: {<<: *texts, description: 'Replaced by an administrator, and still taken'}
        first_login: *maybeTime
        last_login: *maybeTime
        identities: {type: array, items: {type: object, properties: *identity}}
        groups: {type: array, description: Their managed groups; left out in a list of people, items: {type: object, properties: {name: *text, expires: *maybeTime}}}
    ManagedGroup: {type: object, properties: {<<: *groupFields, gid: {<<: *number, nullable: true}, members: *members}}
    Login:
      type: object
      properties:
        <<: [*identity, *event]
        username: *text
        methods: *texts
        user_agent: *maybeText
        outcome: {type: string, description: 'success, no_group, account_stopped, name_taken or link_withdrawn; more may be added'}
        token: {<<: *maybeText, description: The key of the session that began}

paths:
  /:
    get: {tags: [server], summary: 'Name, version, description and links', security: [], responses: *object}
  /health:
    get: {tags: [server], summary: Reach every store and the directory, security: [], responses: *object}
  /health/live:
    get: {tags: [server], summary: Check the process alone, security: [], responses: *object}
  /metrics:
    get: {tags: [server], summary: Figures for Prometheus, security: [], responses: {'200': {description: Success, content: {text/plain: {schema: *text}}}}}
  /ingress/auth:
    parameters:
      - {name: X-Original-URL, in: header, required: true, schema: *text}
      - {name: X-Original-Method, in: header, schema: *text}
    get: {tags: [proxy], summary: Decide a request for nginx, parameters: *rule, responses: *verdict}
  /ingress/forward:
    parameters:
      - {name: X-Forwarded-Host, in: header, required: true, schema: *text}
      - {name: login_redirect, in: query, description: Send a browser with no session to login, schema: *flag}
    get: {tags: [proxy], summary: Decide a request for Caddy or Traefik, parameters: *rule, responses: *verdict}
  /ingress/forward/anonymous:
    get: {tags: [proxy], summary: Remove our credentials for Caddy or Traefik, security: [], responses: *verdict}
  /ingress/envoy/{rule}/{path}:
    parameters:
      - {name: rule, in: path, required: true, description: 'The query of /ingress/forward in unpadded URL-safe base64, or anonymous', schema: *text}
      - {name: path, in: path, required: true, description: The client's own path, schema: *text}
    get: {tags: [proxy], summary: 'Decide a request for Envoy, with any method', responses: *verdict}
  /ingress/anonymous:
    get: {tags: [proxy], summary: Remove our credentials from a request's headers, security: [], responses: *verdict}
  /login:
    get:
      tags: [browser]
      summary: Begin or finish a login
      security: []
      parameters:
        - {name: rd, in: query, description: Where to return to, schema: *text}
        - {name: X-Auth-Request-Redirect, in: header, description: In place of rd, schema: *text}
        - {name: code, in: query, schema: *text}
        - {name: state, in: query, schema: *text}
        - {name: link, in: query, description: A one-time sign-in code, schema: *text}
        - {name: invitation, in: query, description: 'An invitation''s code, which this request does not spend', schema: *text}
      responses: {<<: *redirect, '200': {description: An invitation's page, content: {text/html: {schema: *text}}}}
  /auth/signed-out:
    get: {tags: [browser], summary: The page that says that a browser is signed out, security: [], responses: *question}
  /auth/api/v1/passkeys/options:
    post: {tags: [people], summary: Begin to add a passkey; gives a ticket and WebAuthn's options as publicKey, responses: *object}
  /auth/api/v1/passkeys:
    post:
      tags: [people]
      summary: Add a passkey (the caller's own session, begun in the last 15 minutes)
      requestBody: {required: true, content: {application/json: {schema: {type: object, required: [ticket, name, credential], properties: {ticket: *text, name: *text, credential: {type: object, description: The browser's PublicKeyCredential}}}}}}
      responses: {<<: *errors, '201': *passkey}
  /auth/api/v1/users/{username}/passkeys:
    get: {tags: [people], summary: A person's passkeys, parameters: [*username], responses: {<<: *errors, '200': {description: Oldest first, content: {application/json: {schema: {type: array, items: *passkeyBody}}}}}}
  /auth/api/v1/users/{username}/passkeys/{id}:
    parameters: [*username, *id]
    patch: {tags: [people], summary: Name a passkey, requestBody: {required: true, content: {application/json: {schema: {type: object, required: [name], properties: {name: *text}}}}}, responses: {<<: *errors, '200': *passkey}}
    delete: {tags: [people], summary: Remove a passkey and end the other sessions that it began, responses: *done}
  /auth/invitation:
    post:
      tags: [browser]
      summary: Accept an invitation, as its page's button does
      description: Refused if the browser says that another site sent it.
      security: []
      requestBody: {required: true, content: {application/x-www-form-urlencoded: {schema: {type: object, required: [invitation], properties: {invitation: *text}}}}}
      responses: {<<: *errors, '303': {description: Signed in}}
  /logout:
    get: {tags: [browser], summary: End the session, security: [], parameters: [{name: rd, in: query, schema: *text}], responses: *redirect}
  /auth/gms:
    get:
      tags: [users]
      summary: The caller's groups, for the IVOA Group Membership Service
      parameters: [{name: group, in: query, description: Only these, schema: *texts}]
      responses: {<<: *errors, '200': {description: One name to a line, content: {text/plain: {schema: *text}}}}
  /auth/api/v1/login:
    get: {tags: [browser], summary: The session's CSRF token and scopes, security: [{cookie: []}], responses: *object}
  /auth/api/v1/user-info:
    get: {tags: [users], summary: The caller's metadata and quota, responses: *user}
  /auth/api/v1/users:
    get:
      tags: [users]
      summary: Every user in the directory (admin:userinfo)
      responses: {<<: *errors, '200': {description: The users, content: {application/json: {schema: {type: array, items: {$ref: '#/components/schemas/UserInfo'}}}}}}
  /auth/api/v1/users/{username}:
    get: {tags: [users], summary: 'A user as the directory has them, even if it lacks the name (oneself, or admin:userinfo)', parameters: [*username], responses: *user}
    delete: {tags: [accounts], summary: 'Delete a user, and free their username (admin:token)', parameters: [*username], responses: *done}
  /auth/api/v1/users/{username}/directory:
    get: {tags: [users], summary: 'Whether the directory has the name (oneself, or admin:userinfo)', parameters: [*username], responses: {<<: *errors, '200': {description: The answer, content: {application/json: {schema: {type: object, properties: {listed: {type: boolean}}}}}}}}
  /auth/api/v1/groups:
    get: {tags: [users], summary: 'The directory''s groups, as user and system (admin:userinfo)', responses: *object}
  /auth/api/v1/token-info:
    get: {tags: [tokens], summary: The caller's token, responses: *token}
  /auth/api/v1/tokens:
    post:
      tags: [tokens]
      summary: Create a token for anyone (admin:token)
      requestBody: {required: true, content: {application/json: {schema: {type: object, required: [username, token_type], properties: {<<: [*tokenRequest, *metadata], username: *text, token_type: {type: string, enum: [user, service]}}}}}}
      responses: *created
  /auth/api/v1/users/{username}/tokens:
    parameters: [*username]
    get:
      tags: [tokens]
      summary: List a user's tokens
      responses: &tokens {<<: *errors, '200': {description: Newest first, content: {application/json: {schema: {type: array, items: {$ref: '#/components/schemas/TokenInfo'}}}}}}
    delete: {tags: [accounts], summary: Revoke all of a user's tokens, responses: *done}
    post:
      tags: [tokens]
      summary: Create a token of one's own
      requestBody: {required: true, content: {application/json: {schema: {type: object, required: [token_name], properties: *tokenRequest}}}}
      responses: *created
  /auth/api/v1/users/{username}/tokens/{key}:
    parameters: [*username, *key]
    get: {tags: [tokens], summary: One token, responses: *token}
    patch:
      tags: [tokens]
      summary: Edit a user token (admin:token)
      requestBody: {required: true, content: {application/json: {schema: {type: object, properties: *tokenRequest}}}}
      responses: *token
    delete: {tags: [tokens], summary: Revoke a token and its descendants, responses: *done}
  /auth/api/v1/users/{username}/tokens/{key}/change-history:
    get: {tags: [history], summary: Changes to one token, parameters: [*username, *key], responses: *changes}
  /auth/api/v1/users/{username}/token-change-history:
    get: {tags: [history], summary: Changes to a user's tokens, parameters: &ownHistory [*username, *cursor, *limit, *since, *until, *byType, *byKey, *byAddress], responses: *changes}
  /auth/api/v1/history/token-changes:
    get: {tags: [history], summary: 'Changes to all tokens (admin:token)', parameters: [*cursor, *limit, *since, *until, *byType, *byKey, *byAddress, *byUser, *byActor], responses: *changes}
  /auth/api/v1/admins:
    get:
      tags: [administration]
      summary: List the administrators
      description: On a database of release 16 there is no list, and these three operations answer 404 with the type not_supported.
      responses: {<<: *errors, '200': {description: The administrators, content: {application/json: {schema: {type: array, items: &named {type: object, required: [username], properties: {username: *text}}}}}}}
    post: {tags: [administration], summary: Add an administrator, requestBody: &namedBody {required: true, content: {application/json: {schema: *named}}}, responses: *done}
  /auth/api/v1/admins/{username}:
    delete: {tags: [administration], summary: 'Remove an administrator, but never the last', parameters: [*username], responses: *done}
  /auth/api/v1/sign-in-links:
    get: {tags: [administration], summary: 'Whether sign-in links work here (admin:token)', responses: {<<: *errors, '200': {description: The answer, content: {application/json: {schema: {type: object, properties: {enabled: {type: boolean}}}}}}}}
    post:
      tags: [administration]
      summary: Make a link that signs a user in once (admin:token)
      description: Refused on a site with a login provider, during an impersonation, and for a bot or a stopped account.
      requestBody: {required: true, content: {application/json: {schema: {type: object, required: [username], properties: {username: *text, scopes: *texts, invitation: {<<: *flag, description: 'Last seven days, and be spent only by the page''s button'}}}}}}
      responses: {<<: *errors, '201': {description: 'The link, shown only now', content: {application/json: {schema: {type: object, properties: {url: *text, expires_in: {<<: *number, description: Seconds}}}}}}}
  /auth/api/v1/quota-overrides:
    get: {tags: [administration], summary: The quota overrides, parameters: [{name: or_empty, in: query, description: Empty rules in place of a 404, schema: *flag}], responses: *overrides}
    put:
      tags: [administration]
      summary: Replace the quota overrides
      requestBody: {required: true, content: {application/json: {schema: {$ref: '#/components/schemas/QuotaRules'}}}}
      responses: *overrides
    delete: {tags: [administration], summary: Remove the quota overrides, responses: *done}
  /auth/api/v1/oidc-clients:
    get:
      tags: [openid]
      summary: List the clients (admin:oidc, admin:token or the bootstrap token, as for every route below it)
      responses: {<<: *errors, '200': {description: The clients, content: {application/json: {schema: {type: array, items: {$ref: '#/components/schemas/Client'}}}}}}
    post:
      tags: [openid]
      summary: Register a client
      description: Without an id, it gets 32 hexadecimal digits and the site's clientSuffix. Location is its url.
      requestBody: {required: true, content: {application/json: {schema: {type: object, properties: {<<: *clientFields, id: *text}}}}}
      responses: {<<: *errors, '201': *oneClient}
  /auth/api/v1/oidc-clients/{id}:
    parameters: [*id]
    get: {tags: [openid], summary: One client, responses: *client}
    patch: {tags: [openid], summary: Change a client, requestBody: {required: true, content: {application/json: {schema: {type: object, properties: *clientFields}}}}, responses: *client}
    delete: {tags: [openid], summary: Delete a client, responses: *done}
  /auth/api/v1/oidc-clients/{id}/secret:
    post: {tags: [openid], summary: Give a client a new secret, parameters: [*id], responses: *client}
  /.well-known/openid-configuration:
    get: {tags: [openid], summary: Discovery, security: [], responses: *object}
    options: *preflight
  /.well-known/oauth-authorization-server:
    get: {tags: [openid], summary: Discovery (RFC 8414), security: [], responses: *object}
    options: *preflight
  /.well-known/jwks.json:
    get: {tags: [openid], summary: The keys of ID tokens, security: [], responses: *object}
    options: *preflight
  /auth/openid/login:
    get: {tags: [openid], summary: The authorization endpoint, security: [], responses: *question}
    post: {tags: [openid], summary: The authorization endpoint, security: [], requestBody: *form, responses: *question}
  /auth/openid/logout:
    get: {tags: [openid], summary: Log out at a client's request, security: [], responses: *question}
    post: {tags: [openid], summary: Log out at a client's request, security: [], requestBody: *form, responses: *question}
  /auth/device:
    get: {tags: [openid], summary: The page for a device's code, security: [], responses: *question}
    post: {tags: [openid], summary: The page for a device's code, security: [], requestBody: *form, responses: *question}
  /auth/openid/device:
    post: {tags: [openid], summary: Give a device its codes (RFC 8628), security: [], requestBody: *form, responses: *object}
  /auth/openid/token:
    post: {tags: [openid], summary: Exchange a code or a refresh token, security: [], requestBody: *form, responses: *object}
    options: *preflight
  /auth/openid/userinfo:
    get: {tags: [openid], summary: Claims for an oidc or internal token, responses: *object}
    post: {tags: [openid], summary: Claims for an oidc or internal token, responses: *object}
    options: *preflight
  /auth/openid/introspect:
    post: {tags: [openid], summary: Describe a token (RFC 7662), security: [], requestBody: *form, responses: *object}
  /auth/openid/revoke:
    post: {tags: [openid], summary: Revoke a client's own token (RFC 7009), security: [], requestBody: *form, responses: *object}
    options: *preflight
  /auth/api/v1/service-tokens:
    get: {tags: [tokens], summary: 'List all service tokens (admin:token)', responses: *tokens}
  /auth/api/v1/users/{username}/account:
    parameters: [*username]
    get: {tags: [accounts], summary: 'An account''s state (oneself, or admin:token)', responses: *account}
    put: {tags: [accounts], summary: 'Freeze, expire or restore an account (admin:token)', requestBody: {required: true, content: *accountJson}, responses: *account}
  /auth/api/v1/impersonation:
    get: {tags: [accounts], summary: Who is being impersonated, security: [{cookie: []}], responses: *object}
    put: {tags: [accounts], summary: 'Impersonate a user (admin:token)', security: [{cookie: []}], requestBody: *namedBody, responses: *object}
    delete: {tags: [accounts], summary: End the impersonation, security: [{cookie: []}], responses: *done}
  /auth/api/v1/users/{username}/token-auth-history:
    get: {tags: [history], summary: Uses of a user's tokens, parameters: *ownHistory, responses: *uses}
  /auth/api/v1/history/token-auth:
    get: {tags: [history], summary: 'Uses of all tokens (admin:token)', parameters: [*cursor, *limit, *since, *until, *byType, *byKey, *byAddress, *byUser], responses: *uses}
  /auth/api/v1/history/admins:
    get:
      tags: [history]
      summary: Administrative actions (admin:token)
      parameters: [*cursor, *limit, *since, *until, *byAddress, *byUser, *byActor]
      responses: {<<: *errors, '200': {description: Newest first, headers: *paging, content: {application/json: {schema: {type: array, items: {type: object, properties: {<<: *event, action: *text, actor: *text, username: *text, detail: *text}}}}}}}
  /auth/api/v1/people:
    get:
      tags: [people]
      summary: Everyone who has logged in or been added (admin:token)
      parameters: [*cursor, *limit, {name: q, in: query, description: 'Part of a username, name or email, in any letter case', schema: *text}]
      responses: {<<: *errors, '200': {description: Newest first, headers: *paging, content: {application/json: {schema: {type: array, items: {$ref: '#/components/schemas/Person'}}}}}}
  /auth/api/v1/people/{username}:
    parameters: [*username]
    get: {tags: [people], summary: 'One person (oneself, or admin:token)', responses: *person}
    put:
      tags: [people]
      summary: Add a person, or set their name and email (admin:token)
      description: These count where the token, the provider and the directory give none. One that is left out is removed.
      requestBody: {required: true, content: {application/json: {schema: {type: object, properties: *contact}}}}
      responses: *person
  /auth/api/v1/people/{username}/rename:
    post:
      tags: [people]
      summary: Give a person an unused username, and revoke their tokens (admin:token)
      description: Their ID, allocated UID, memberships and account state go with them. The old name stays taken, and a taken name gives 409.
      parameters: [*username]
      requestBody: *namedBody
      responses: *person
  /auth/api/v1/users/{username}/login-history:
    get: {tags: [history], summary: 'A person''s logins and refusals (oneself with user:token, or admin:token)', parameters: [*username, *cursor, *limit, *since, *until, *byAddress], responses: *logins}
  /auth/api/v1/history/logins:
    get: {tags: [history], summary: 'All logins and refusals (admin:token)', parameters: [*cursor, *limit, *since, *until, *byAddress, *byUser, {name: subject, in: query, description: The provider's ID of an account, schema: *text}], responses: *logins}
  /auth/api/v1/managed-groups:
    get:
      tags: [people]
      summary: Every managed group (admin:token), or those that the caller owns (user:token)
      parameters:
        - {name: q, in: query, description: 'Part of a name or description, in any letter case', schema: *text}
        - {name: cursor, in: query, description: The name with which the page begins, schema: *text}
        - {name: limit, in: query, schema: {type: integer, minimum: 1}}
        - *withMembers
      responses:
        <<: *errors
        '200':
          description: Sorted by name
          headers: {Link: {description: 'The next page, if there is one', schema: *text}, X-Total-Count: {description: The groups on all pages, schema: *number}}
          content: {application/json: {schema: {type: array, items: {$ref: '#/components/schemas/ManagedGroup'}}}}
    post:
      tags: [people]
      summary: Add a managed group (admin:token)
      requestBody: {required: true, content: {application/json: {schema: {type: object, required: [name], properties: {<<: *groupFields, revive: {<<: *flag, description: 'Take a name that a group had before, which otherwise gives 409'}}}}}}
      responses: {<<: *errors, '201': *oneGroup}
  /auth/api/v1/managed-groups/{group}:
    parameters: [*group]
    get: {tags: [people], summary: 'One managed group (its owners, or admin:token)', parameters: [*withMembers], responses: *managed}
    patch: {tags: [people], summary: 'Change a group, which keeps its GID under a new name (admin:token)', parameters: [*withMembers], requestBody: {required: true, content: {application/json: {schema: {type: object, properties: *groupFields}}}}, responses: *managed}
    delete: {tags: [people], summary: 'Delete a group, whose name stays taken (admin:token)', responses: *done}
  /auth/api/v1/managed-groups/{group}/members:
    get: {tags: [people], summary: 'A group''s members (its owners, or admin:token)', parameters: [*group, *cursor, *limit], responses: {<<: *errors, '200': {description: Newest first, headers: *paging, content: {application/json: {schema: *members}}}}}
  /auth/api/v1/managed-groups/{group}/members/{username}:
    parameters: [*group, *username]
    put:
      tags: [people]
      summary: Add a member, or change when their membership ends (the group's owners, or admin:token)
      description: &ownersLimit 'An owner needs user:token, and is refused if the group grants an admin: scope or owns a group that does.'
      requestBody: {required: true, content: {application/json: {schema: {type: object, properties: {expires: *timeIn}}}}}
      responses: *done
    delete: {tags: [people], summary: 'Remove a member (the group''s owners, or admin:token)', description: *ownersLimit, responses: *done}
  /auth/api/v1/access-requests:
    get:
      tags: [people]
      summary: The logins that were refused for want of a group (admin:token)
      description: Kept only if the setting accessRequests is on, and then the newest 1000 for 30 days.
      parameters: [*cursor, *limit]
      responses: {<<: *errors, '200': {description: Newest first, headers: *paging, content: {application/json: {schema: {type: array, items: {type: object, properties: {<<: [*contact, *identity], username: *text, event_time: *time}}}}}}}
  /auth/api/v1/access-requests/{username}:
    parameters: [*username]
    put:
      tags: [people]
      summary: Admit that very identity to a managed group (its owners, or admin:token)
      description: *ownersLimit
      requestBody: {required: true, content: {application/json: {schema: {type: object, required: [group], properties: {group: *text}}}}}
      responses: *done
    delete: {tags: [people], summary: 'Dismiss a request (admin:token)', responses: *done}
