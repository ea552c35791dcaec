# The reader role. Deploy it with the credentials of each member account.
# Run it from the project's root: the path of the template is relative to the working folder.
edition: 3.0.0
name: ram-audit-reader
access: default

resources:
  reader:
    component: ros
    props:
      region: ${env('RAM_AUDIT_REGION', 'cn-hangzhou')}
      endpoint: ${env('RAM_AUDIT_ROS_ENDPOINT', 'ros.aliyuncs.com')}
      name: ram-audit-reader
      template: ./deploy/reader.ros.yaml
      parameters:
        AuditorRoleArn: acs:ram::${env('RAM_AUDIT_AUDITOR_ACCOUNT')}:role/ram-audit
        ReaderRoleName: ${env('RAM_AUDIT_ACCOUNT_ROLE', 'ram-audit-reader')}
