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
        - PolicyName:
            Ref: ReaderRoleName
          PolicyDocument:
            Version: "1"
            Statement:
              - Effect: Allow
                Action:
                  - ram:ListPolicies
                  - ram:GetPolicy
                  - ram:ListPolicyAttachments
                  - ram:ListUsers
                  - ram:ListGroups
                  - ram:ListUsersForGroup
                  - ram:ListRoles
                  - ram:GetRole
                Resource:
                  - Fn::Sub: acs:ram:*:${ALIYUN::TenantId}:*
                  - acs:ram:*:system:policy/*

Outputs:
  ReaderRoleArn:
    Value:
      Fn::GetAtt: [ReaderRole, Arn]
