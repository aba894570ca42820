<?xml version="1.0" encoding="UTF-8"?>
<!-- An illustrative TAF TSI arrival of the train of composition.xml. It gives only the train's number. -->
<TrainRunningInformationMessage xmlns="http://www.era.europa.eu/schemes/TAFTSI/3.5">
  <MessageHeader>
    <MessageReference>
      <MessageType>4005</MessageType>
      <MessageTypeVersion>3.5.2</MessageTypeVersion>
      <MessageIdentifier>arrival-47210</MessageIdentifier>
      <MessageDateTime>2026-03-01T10:05:00+01:00</MessageDateTime>
    </MessageReference>
    <Sender>9902</Sender>
    <Recipient>9903</Recipient>
  </MessageHeader>
  <MessageStatus>1</MessageStatus>
  <OperationalTrainNumberIdentifier>
    <OperationalTrainNumber>47210</OperationalTrainNumber>
  </OperationalTrainNumberIdentifier>
  <TrainLocationReport>
    <Location>
      <CountryCodeISO>PL</CountryCodeISO>
      <LocationPrimaryCode>90002</LocationPrimaryCode>
      <PrimaryLocationName>Hump yard</PrimaryLocationName>
    </Location>
    <LocationDateTime>2026-03-01T10:04:00+01:00</LocationDateTime>
    <TrainLocationStatus>01</TrainLocationStatus>
  </TrainLocationReport>
</TrainRunningInformationMessage>
