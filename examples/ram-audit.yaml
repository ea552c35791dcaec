# Settings for the sample account. Every key is optional: see docs/configuration.md.
language: en
timeZone: Asia/Shanghai

trustedNetworks:
  - 203.0.113.0/24 # office
  - 198.51.100.16/28 # build servers
  - 192.0.2.32/27 # factory

protectedActions:
  - rds:DeleteBackup

rules:
  direct-user-attachment: info

waivers:
  - rule: full-control
    subject: policy/staging-servers
    holders: [group/developers, user/*-dev]
    reason: Developers own the staging resource group, which holds no customer data.
    expires: 2027-06-30
