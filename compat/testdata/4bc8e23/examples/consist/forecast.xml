<?xml version="1.0" encoding="UTF-8"?>
<!-- An illustrative TAF TSI forecast for the train of composition.xml. The yard is location 90002. -->
<TrainRunningForecastMessage xmlns="http://www.era.europa.eu/schemes/TAFTSI/3.5">
  <MessageHeader>
    <MessageReference>
      <MessageType>4004</MessageType>
      <MessageTypeVersion>3.5.2</MessageTypeVersion>
      <MessageIdentifier>forecast-47210</MessageIdentifier>
      <MessageDateTime>2026-03-01T09:10:00+01:00</MessageDateTime>
    </MessageReference>
    <Sender>9902</Sender>
    <Recipient>9903</Recipient>
  </MessageHeader>
  <MessageStatus>1</MessageStatus>
  <TrainOperationalIdentification>
    <TransportOperationalIdentifiers>
      <ObjectType>TR</ObjectType>
      <Company>9901</Company>
      <Core>-------47210</Core>
      <Variant>00</Variant>
      <TimetableYear>2026</TimetableYear>
      <StartDate>2026-03-01</StartDate>
    </TransportOperationalIdentifiers>
  </TrainOperationalIdentification>
  <OperationalTrainNumberIdentifier>
    <OperationalTrainNumber>47210</OperationalTrainNumber>
  </OperationalTrainNumberIdentifier>
  <TrainLocationReport>
    <Location>
      <CountryCodeISO>PL</CountryCodeISO>
      <LocationPrimaryCode>90007</LocationPrimaryCode>
      <PrimaryLocationName>Junction</PrimaryLocationName>
    </Location>
    <LocationDateTime>2026-03-01T09:35:00+01:00</LocationDateTime>
    <TrainLocationStatus>05</TrainLocationStatus>
  </TrainLocationReport>
  <TrainLocationReport>
    <Location>
      <CountryCodeISO>PL</CountryCodeISO>
      <LocationPrimaryCode>90002</LocationPrimaryCode>
      <PrimaryLocationName>Hump yard</PrimaryLocationName>
    </Location>
    <LocationDateTime>2026-03-01T10:00:00+01:00</LocationDateTime>
    <TrainLocationStatus>01</TrainLocationStatus>
  </TrainLocationReport>
</TrainRunningForecastMessage>
