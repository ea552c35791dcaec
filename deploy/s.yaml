# The bucket and the functions' role, apart from the functions so that removing those never touches the reports.
# Run it from the project's root: the path of the template is relative to the working folder.
edition: 3.0.0
name: ram-audit-foundation
access: default

resources:
  foundation:
    component: ros
    props:
      region: ${env('RAM_AUDIT_REGION', 'cn-hangzhou')}
      endpoint: ${env('RAM_AUDIT_ROS_ENDPOINT', 'ros.aliyuncs.com')}
      name: ram-audit-foundation
      template: ./deploy/foundation.ros.yaml
      parameters:
        BucketName: ${env('RAM_AUDIT_BUCKET', 'ram-audit-' + config('AccountID'))}
        RetentionDays: ${env('RAM_AUDIT_RETENTION_DAYS', '400')}
        ReaderRoleName: ${env('RAM_AUDIT_ACCOUNT_ROLE', 'ram-audit-reader')}
