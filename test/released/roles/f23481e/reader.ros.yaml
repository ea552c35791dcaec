ROSTemplateFormatVersion: "2015-09-01"
Description: The role through which ram-audit reads a member account's RAM settings.

Parameters:
  AuditorRoleArn:
    Type: String
    Description: The role of the ram-audit functions, as acs:ram::ACCOUNT_ID:role/ram-audit.
    AllowedPattern: "^acs:ram::[0-9]+:role/[a-z0-9.-]+$"
  ReaderRoleName:
    Type: String
    Description: The configuration's accountRole, in lower case.
    Default: ram-audit-reader
    AllowedPattern: "^[a-z0-9.-]{1,64}$"

Resources:
  ReaderRole:
    Type: ALIYUN::RAM::Role
    Properties:
      RoleName:
        Ref: ReaderRoleName
      Description: Lets ram-audit read this account's RAM settings.
      AssumeRolePolicyDocument:
        Version: "1"
        Statement:
          - Effect: Allow
            Action: sts:AssumeRole
            Principal:
              RAM:
                - Ref: AuditorRoleArn
      Policies:
        # Not the role's name, which unlike a policy's may hold a dot.
        - PolicyName: ram-audit-reader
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

Outputs:
  ReaderRoleArn:
    Value:
      Fn::GetAtt: [ReaderRole, Arn]
