resources: [../../../../kubernetes]
components: [../../../../kubernetes/tls]
