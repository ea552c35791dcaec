ROSTemplateFormatVersion: "2015-09-01"
Description: The bucket that holds ram-audit's reports, and the role of its functions.

Parameters:
  BucketName:
    Type: String
    AllowedPattern: "^[a-z0-9][a-z0-9-]{1,61}[a-z0-9]$"
  RetentionDays:
    Type: Number
    Description: How long a report is kept.
    Default: 400
    MinValue: 8
  ReaderRoleName:
    Type: String
    Description: The role that the audit assumes in member accounts, in lower case.
    Default: ram-audit-reader
    AllowedPattern: "^[a-z0-9.-]{1,64}$"

Resources:
  # A new account has yet to activate these.
  ActivateStorage:
    Type: ALIYUN::ROS::AutoEnableService
    Properties:
      ServiceName: OSS
  ActivateLogs:
    Type: ALIYUN::ROS::AutoEnableService
    Properties:
      ServiceName: SLS
  ActivateFunctions:
    Type: ALIYUN::ROS::AutoEnableService
    Properties:
      ServiceName: FC

  Bucket:
    Type: ALIYUN::OSS::Bucket
    DependsOn: ActivateStorage
    DeletionPolicy: Retain
    Properties:
      BucketName:
        Ref: BucketName
      AccessControl: private
      ServerSideEncryptionConfiguration:
        SSEAlgorithm: AES256
      LifecycleConfiguration:
        Rule:
          - ID: expire-reports
            Status: Enabled
            Prefix: reports/
            Expiration:
              Days:
                Ref: RetentionDays

  FunctionRole:
    Type: ALIYUN::RAM::Role
    Properties:
      RoleName: ram-audit
      Description: The role of the ram-audit functions.
      AssumeRolePolicyDocument:
        Version: "1"
        Statement:
          - Effect: Allow
            Action: sts:AssumeRole
            Principal:
              Service:
                - fc.aliyuncs.com
      Policies:
        - PolicyName: ram-audit
          PolicyDocument:
            Version: "1"
            Statement:
              - Effect: Allow
                Action:
                  - ram:ListPolicies
                  - ram:GetPolicy
                  - ram:ListUsers
                  - ram:ListGroups
                  - ram:ListUsersForGroup
                  - ram:ListRoles
                  - ram:GetRole
                Resource:
                  - Fn::Sub: acs:ram:*:${ALIYUN::TenantId}:*
                  - acs:ram:*:system:policy/*
              # These answer only for the caller's account, and what they are checked on is not always documented.
              - Effect: Allow
                Action:
                  - ram:ListPolicyAttachments
                  - resourcemanager:GetResourceDirectory
                  # Credentials. None of these gives a secret.
                  - ram:GenerateCredentialReport
                  - ram:GetCredentialReport
                  - ram:GetAccountSecurityPracticeReport
                  - ram:GetSecurityPreference
                  - ram:GetUserSsoSettings
                  - ram:GetLoginProfile
                  - ram:GetUserMFAInfo
                  - ram:ListAccessKeys
                  - ram:GetAccessKeyLastUsed
                  - ram:GetAccessKeyPolicy
                  - ram:GetAccessKeyPolicyForAccount
                  # Usage.
                  - ram:GenerateServiceLastAccessedDetails
                  - ram:GetServiceLastAccessedDetails
                Resource:
                  - "*"
              # Who may reach each bucket; never its objects.
              - Effect: Allow
                Action:
                  - oss:ListBuckets
                  - oss:GetPublicAccessBlock
                  - oss:GetBucketInfo
                  - oss:GetBucketPolicy
                Resource:
                  - Fn::Sub: acs:oss:*:${ALIYUN::TenantId}:*
              # The configuration lies outside reports/, so the functions cannot write their own waivers.
              - Effect: Allow
                Action:
                  - oss:GetObject
                Resource:
                  - Fn::Sub: acs:oss:*:${ALIYUN::TenantId}:${BucketName}/reports/*
                  - Fn::Sub: acs:oss:*:${ALIYUN::TenantId}:${BucketName}/ram-audit.yaml
              - Effect: Allow
                Action:
                  - oss:PutObject
                Resource:
                  - Fn::Sub: acs:oss:*:${ALIYUN::TenantId}:${BucketName}/reports/*
              # Function Compute writes the logs with this role, to the logstore that `logConfig: auto` makes.
              - Effect: Allow
                Action:
                  - log:PostLogStoreLogs
                Resource:
                  - Fn::Sub: acs:log:${ALIYUN::Region}:${ALIYUN::TenantId}:project/serverless-*/logstore/default-logs
              # Who enters the accounts through CloudSSO.
              - Effect: Allow
                Action:
                  - cloudsso:GetServiceStatus
                  - cloudsso:ListDirectories
                  - cloudsso:ListUsers
                  - cloudsso:ListGroups
                  - cloudsso:ListGroupMembers
                  - cloudsso:ListAccessAssignments
                Resource:
                  - "*"
              # The rest serves a scan of several accounts.
              - Effect: Allow
                Action:
                  - resourcemanager:ListAccounts
                  - resourcemanager:ListControlPolicyAttachmentsForTarget
                  - resourcemanager:GetControlPolicy
                Resource:
                  - "*"
              - Effect: Allow
                Action:
                  - fc:InvokeFunction
                Resource:
                  - Fn::Sub: acs:fc:${ALIYUN::Region}:${ALIYUN::TenantId}:functions/ram-audit-account
                  - Fn::Sub: acs:fc:${ALIYUN::Region}:${ALIYUN::TenantId}:functions/ram-audit-account/LATEST
              - Effect: Allow
                Action:
                  - sts:AssumeRole
                Resource:
                  - Fn::Sub: acs:ram:*:*:role/${ReaderRoleName}

Outputs:
  BucketName:
    Value:
      Fn::GetAtt: [Bucket, Name]
  FunctionRoleArn:
    Value:
      Fn::GetAtt: [FunctionRole, Arn]
