# The wait at a crusher that several faces share. The figures are illustrative.
#   hirka quarry wait quarry/wait.yaml
name: Crusher
trains_per_day: 72
service_min: 30       # unloading, the exchange of consists and extra operations
channels: 2           # consists unloaded at once
interval_sd_min: 10   # the mean interval is 20 min; leave this out for a Poisson flow
