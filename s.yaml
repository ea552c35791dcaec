# The two functions. Deploy deploy/s.yaml first: it makes their role and the bucket. See docs/deploying.md.
edition: 3.0.0
name: ram-audit
access: default

vars:
  region: ${env('RAM_AUDIT_REGION', 'cn-hangzhou')}
  bucket: ${env('RAM_AUDIT_BUCKET', 'ram-audit-' + config('AccountID'))}
  # Second, minute, hour, day, month, weekday. Chat robots are busiest on the hour and the half hour.
  schedule: ${env('RAM_AUDIT_SCHEDULE', '0 10 2 * * *')}
  timeZone: ${env('RAM_AUDIT_TIME_ZONE', 'Asia/Shanghai')}

# The worker comes first, so that the timer never finds it missing; `s invoke` runs the audit alone.
flow:
  deploy:
    - [worker]
    - [scan]
  invoke:
    - [scan]

resources:
  scan:
    component: fc3
    actions:
      pre-deploy:
        - run: node scripts/install-if-needed.mjs
        - plugin: ./deploy/keep-settings
          args:
            functionName: ram-audit
        - run: npm run build
    props:
      region: ${vars.region}
      functionName: ram-audit
      description: Audits RAM policies every night
      runtime: nodejs20
      code: ./dist/function
      handler: index.scan
      role: ram-audit
      timeout: 3600
      cpu: 1
      memorySize: 1024
      diskSize: 512
      logConfig: auto
      # Function Compute may refuse an empty value, so `none` stands for one.
      environmentVariables:
        RAM_AUDIT_OUT: oss://${vars.bucket}/reports
        RAM_AUDIT_CONFIG: ${env('RAM_AUDIT_CONFIG', 'none')}
        RAM_AUDIT_DINGTALK_URL: ${env('RAM_AUDIT_DINGTALK_URL', 'none')}
        RAM_AUDIT_DINGTALK_SECRET: ${env('RAM_AUDIT_DINGTALK_SECRET', 'none')}
        RAM_AUDIT_FEISHU_URL: ${env('RAM_AUDIT_FEISHU_URL', 'none')}
        RAM_AUDIT_FEISHU_SECRET: ${env('RAM_AUDIT_FEISHU_SECRET', 'none')}
        RAM_AUDIT_WECOM_URL: ${env('RAM_AUDIT_WECOM_URL', 'none')}
        RAM_AUDIT_WEBHOOK_URL: ${env('RAM_AUDIT_WEBHOOK_URL', 'none')}
      asyncInvokeConfig:
        maxAsyncRetryAttempts: 2
        maxAsyncEventAgeInSeconds: 21600
      triggers:
        - triggerName: nightly
          triggerType: timer
          qualifier: LATEST
          triggerConfig:
            cronExpression: CRON_TZ=${vars.timeZone} ${vars.schedule}
            enable: true
            payload: "{}"

  worker:
    component: fc3
    actions:
      pre-deploy:
        - run: node scripts/install-if-needed.mjs
        - plugin: ./deploy/keep-settings
          args:
            functionName: ram-audit
        - run: npm run build
    props:
      region: ${vars.region}
      functionName: ram-audit-account
      description: Audits one account for the ram-audit function
      runtime: nodejs20
      code: ./dist/function
      handler: index.scanAccount
      role: ram-audit
      timeout: 900
      cpu: 1
      memorySize: 1024
      diskSize: 512
      logConfig: auto
      environmentVariables:
        RAM_AUDIT_OUT: oss://${vars.bucket}/reports
        RAM_AUDIT_CONFIG: ${env('RAM_AUDIT_CONFIG', 'none')}
