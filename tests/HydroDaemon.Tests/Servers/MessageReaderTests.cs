using System.Text;
using HydroDaemon.Files.Formats;
using HydroDaemon.Planning;
using HydroDaemon.Service.Messaging;

namespace HydroDaemon.Tests.Servers;

public class MessageReaderTests
{
    [Fact]
    public void The_id_of_an_unreadable_message_is_found_inside_an_envelope()
    {
        var envelope = """{"messageType": ["urn:message:Any:Level"], "message": {"id": "level-7"}}"""u8;

        Assert.Equal("level-7", MessageReader.FindId(envelope));
    }

    [Fact]
    public void A_value_of_the_wrong_kind_is_explained_for_every_field_of_every_inbound_message()
    {
        foreach (var (type, contract) in MessageTypes.Inbound)
        {
            var names = WireJson.Options.GetTypeInfo(contract).Properties.Select(field => field.Name).ToList();
            // Release 0.1.0 ignored a sender's 'quality', so that field takes anything.
            foreach (var name in names.Except(["quality"]))
            {
                // No field takes an object, and reading stops at the first that has one.
                var fields = names.Except([name]).Prepend(name).Select(field => $"\"{field}\": {{}}");
                var body = Encoding.UTF8.GetBytes($"{{{string.Join(", ", fields)}}}");

                var refusal = Assert.Throws<InputException>(() => MessageReader.Read(type, body));

                Assert.StartsWith($"'{name}' must be ", refusal.Message);
            }
        }
    }
}
