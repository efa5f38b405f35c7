namespace Workbench.Storage.Tests.Formats;

/// <summary>One small file of each format, which between them use most of what the readers know.</summary>
internal static class Samples
{
    public const string Postman = """
        { "info": { "name": "Shop", "description": { "content": "All of it" } },
          "auth": { "type": "bearer", "bearer": [{ "key": "token", "value": "{{api token}}" }] },
          "variable": [{ "key": "host", "value": "a.test" }, { "key": "api token", "value": "t0ken" }],
          "item": [
            { "name": "Café", "request": "http://{{host}}/a b" },
            { "name": "Item", "protocolProfileBehavior": { "followRedirects": false, "strictSSL": false,
              "tlsCipherSelection": [] },
              "request": { "method": "PUT", "auth": { "type": "noauth" },
                "header": [{ "key": "A", "value": 1 }, { "key": "B", "value": "2", "disabled": true }],
                "url": { "raw": "http://{{host}}:81/items/:id/:part?x=1", "variable": [{ "key": "id",
                  "value": "7" }, { "key": "part" }],
                  "query": [{ "key": "x", "value": "1" }, { "key": "y", "value": "2", "disabled": true }] },
                "body": { "mode": "raw", "raw": "{\"a\":{\"id\":\"{{$guid}}\",\"n\":\"{{$randomCity}}\"}}",
                  "options": { "raw": { "language": "json" } } } } },
            { "name": "Login", "request": { "method": "POST", "auth": { "type": "ntlm", "ntlm": { "username": "u",
              "password": "p", "domain": "D" } },
                "url": { "protocol": "https", "host": ["a", "test"], "path": ["login"] },
                "body": { "mode": "urlencoded", "urlencoded": [{ "key": "a", "value": "1 2" }] } },
              "event": [
                { "listen": "prerequest", "script": { "exec": ["console.log(1)"] } },
                { "listen": "test", "script": { "exec": ["pm.test('ok', () => pm.response.to.have.status(201));",
                  "const data = pm.response.json();", "pm.environment.set('token', data.auth[0].token);"] } }] },
            { "name": "Keyed", "auth": { "type": "apikey", "apikey": [{ "key": "key", "value": "X-Key" },
              { "key": "value", "value": "k" }] },
              "item": [
                { "name": "Upload", "request": { "method": "POST", "url": "a.test",
                  "header": [{ "key": "Content-Type", "value": "multipart/form-data" }],
                  "body": { "mode": "formdata", "formdata": [{ "key": "f", "type": "file", "src": ["/no/a.png",
                    "/no/b.png"] }] } } },
                { "name": "Query", "request": { "method": "POST", "url": "a.test", "auth": { "type": "hawk" },
                  "body": { "mode": "graphql", "graphql": { "query": "{ me }", "variables": "{}" } } } }] }] }
        """;

    public const string Insomnia = """
        { "_type": "export", "__export_format": 4, "resources": [
          { "_id": "r2", "_type": "request", "parentId": "f", "metaSortKey": 2, "name": "Café", "method": "GET",
            "url": "{{ _.api.base }}/me/:id",
            "pathParameters": [{ "name": "id", "value": "a/b" }], "settingFollowRedirects": "off", "authentication": {},
            "parameters": [{ "name": "q", "value": "a&b {% uuid 'v4' %}" }, { "name": "z", "value": "1", "disabled": true }],
            "headers": [{ "name": "X-T", "value": "{% response 'body', 'r1', 'b64::JC50b2tlbg==::46b', 'never', 60 %}" },
              { "name": "X-H", "value": "{% hash 'md5', 'hex', 'x' %}" }] },
          { "_id": "r1", "_type": "request", "parentId": "w", "metaSortKey": -5, "name": "Login", "method": "POST",
            "url": "a.test",
            "preRequestScript": "x()", "body": { "mimeType": "application/graphql",
              "text": "{\"query\":\"{ me }\",\"variables\":{\"a\":1}}" } },
          { "_id": "f", "_type": "request_group", "parentId": "w", "name": "Inner", "environment": { "n": 1 },
            "authentication": { "type": "digest", "username": "u", "password": "p" } },
          { "_id": "w", "_type": "workspace", "name": "Shop" },
          { "_id": "e", "_type": "environment", "parentId": "w", "name": "Base", "data": { "api": { "base": "http://a.test" } } },
          { "_id": "e1", "_type": "environment", "parentId": "e", "name": "Live",
            "data": { "api": { "base": "http://b.test" } } },
          { "_id": "g", "_type": "grpc_request", "parentId": "w", "name": "Stream" }] }
        """;

    public const string Har = """
        { "log": { "entries": [
          { "request": { "method": "POST", "url": "https://a.test/café?t={{x}}", "headers": [
              { "name": ":authority", "value": "a.test" }, { "name": "content-length", "value": "3" },
                { "name": "Host", "value": "a.test" },
              { "name": "accept-encoding", "value": "gzip" }], "cookies": [{ "name": "s", "value": "1" }],
            "postData": { "mimeType": "text/plain", "text": "{{env.HOME}}\ud800" } } },
          { "request": { "method": "GET", "url": "data:image/png;base64,AAAA" } },
          { "request": { "method": "POST", "url": "https://a.test/café",
            "postData": { "mimeType": "application/x-www-form-urlencoded", "params": [{ "name": "a", "value": "1" }] } } }] } }
        """;

    public const string Http = """
        @base = http://a.test
        @who = {{$processEnv USER}} café

        ### Log in
        # Gets a token.
        # @name login
        # @no-redirect
        # @timeout 500 ms
        POST {{ base }}/login
            ?a=1
            &b=2 HTTP/1.1
        Authorization: Basic me p w
        Content-Type: application/x-www-form-urlencoded

        user={{who}}
        &note=a%26b

        > {%
            client.assert(response.status === 200);
            client.global.set("id", response.body.user.id);
        %}

        ### Upload
        @base = http://b.test
        PUT {{base}}/files
        Authorization: Bearer {{login.response.body.$.token}}
        Content-Type: multipart/form-data; boundary=X

        --X
        Content-Disposition: form-data; name="title"

        Hello
        --X
        Content-Disposition: form-data; name="image"; filename="1.png"
        Content-Type: image/png

        < /no/1.png
        --X--

        ### Query
        GRAPHQL http://a.test/graph

        query { me }

        { "a": 1 }

        ### Plain
        POST /notes
        Host: a.test

        one

        two
        // about the next one

        ### Pasted
        curl -X DELETE '{{base}}/1'
        """;

    public const string OpenApi = """
        openapi: 3.0.3
        info: { title: Café, version: 1.0 }
        servers:
          - { url: "https://{region}.a.test/v1/", description: Live, variables: { region: { default: eu } } }
          - { url: /v1, description: Local }
        security: [{ key: [] }]
        x-shared: &paging
          name: limit
          in: query
        paths:
          /pets/{pet-id}:
            parameters: [{ name: pet-id, in: path, required: true, schema: { type: integer, example: 7 } }]
            put:
              summary: Replace
              tags: [Pets]
              security: [{ oauth: [write] }]
              parameters:
                - { <<: *paging, schema: { type: integer, default: 20 } }
                - { name: X-Trace, in: header, required: true, schema: { type: string } }
                - $ref: "other.yaml#/parameter"
              requestBody:
                content:
                  application/xml: {}
                  application/json: { schema: { $ref: "#/components/schemas/Pet" } }
              responses: { 200: { description: OK, content: { application/json: {} } } }
            post:
              operationId: photo
              requestBody:
                content:
                  multipart/form-data:
                    schema: { properties: { image: { type: string, format: binary }, note: { type: string, example: null } } }
              responses: {}
        components:
          securitySchemes:
            key: { type: apiKey, in: header, name: X-Key }
            oauth: { type: oauth2, flows: { clientCredentials: { tokenUrl: "https://a.test/token", scopes: {} } } }
          schemas:
            Loop: { $ref: "#/components/schemas/Loop" }
            Named: { properties: { id: { type: integer, readOnly: true }, name: { type: string, example: "{{Rex}}" } } }
            Pet:
              allOf:
                - $ref: "#/components/schemas/Named"
                - properties:
                    kind: { type: string, enum: [dog, cat] }
                    born: { type: string, format: date }
                    parent: { $ref: "#/components/schemas/Pet" }
                    young: { type: array, items: { $ref: "#/components/schemas/Pet" } }
        """;

    public const string Script = """
        #!/bin/sh
        BASE=http://a.test

        # Café
        curl -sS "$BASE/a" -H "X-T: $TOKEN" \
          -c /no/jar -F f=@/no/a.png
        curl --data-binary @- "$BASE/b" <<EOF | jq .
        GET it
        EOF
        """;

    public const string Config = """
        # Two transfers
        url = "http://a.test/café"
        header = "A: {{b}}"
        next
        -X PUT
        --url http://a.test/2
        """;

    public const string Workbench = """
        { "format": "workbench", "version": 1,
          "collection": { "name": "Café", "defaults": { "url": "", "auth": { "enabled": true, "schemes": "Basic", "user": "u" } },
            "variables": [{ "name": "a", "value": "1" }],
            "items": [{ "type": "folder", "name": "F", "items": [{ "type": "request", "name": "A",
              "request": { "url": "a/{{a}}", "headers": [{ "name": "B", "value": "2" }], "commandOptions": [{ "name": "silent" }],
                "body": { "kind": "Multipart", "parts": [{ "name": "f", "value": "x", "source": "File" }] } },
              "checks": [{ "subject": "Header", "argument": "C" }], "captures": [{ "variable": "d" }] }] }] },
          "environments": [{ "name": "Live", "variables": [{ "name": "a", "value": "2" }] }] }
        """;

    public static IReadOnlyDictionary<string, string> ByFormat { get; } = new Dictionary<string, string>
    {
        ["Postman collection"] = Postman,
        ["Insomnia export"] = Insomnia,
        ["HAR file"] = Har,
        [".http file"] = Http,
        ["OpenAPI description"] = OpenApi,
        ["curl commands"] = Script,
        ["Workbench export"] = Workbench,
        ["curl config file"] = Config,
    };
}
